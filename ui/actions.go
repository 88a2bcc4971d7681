package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/sandbox"
	"planday-connect/ui/steps"
)

// handleAction carries out what the user chose.
func (m *Model) handleAction(action steps.Action) tea.Cmd {
	switch action {
	case steps.None:
		return nil
	case steps.Quit:
		return tea.Quit
	case steps.ShowHelp:
		m.help = steps.NewHelp(m.options.Theme, m.step)
	case steps.Next:
		return m.next()
	case steps.Back:
		return m.back()
	case steps.EditApp:
		m.show(m.app, phaseApp)
	case steps.TryDemo:
		m.outcome.WantsDemo = true
		return tea.Quit
	case steps.OpenSaved:
		return m.openSaved(m.app.Chosen())
	case steps.SelectSaved:
		return m.selectSaved(m.app.Chosen())
	case steps.RemoveSaved:
		return m.removeSaved(m.app.Chosen())
	case steps.PlanApp:
		m.planApp()
	case steps.OpenToken:
		m.openToken()
	case steps.OpenExplain:
		m.openExplain()
	case steps.Submit:
		return m.submitWhenWhole()
	case steps.Verify:
		return m.verify()
	case steps.PasteOnly:
		return m.startSignIn(true)
	case steps.Paste:
		m.submitPaste()
	case steps.PrintURL:
		m.printingURL = true
	case steps.OpenBrowser:
		return m.openBrowser()
	case steps.ShowImage:
		return m.showQRImage()
	case steps.ServePhone:
		return m.servePhonePage()
	case steps.StopPhone:
		return m.stopPhonePage()
	case steps.FixMistake:
		m.goToMistake()
	case steps.UseRegistered:
		return m.useRegisteredRedirectURI()
	case steps.Copy:
		return m.copyToClipboard()
	case steps.Report:
		return m.writeReport()
	case steps.Approve:
		return m.submitConsent(sandbox.Approve)
	case steps.UntickOne:
		return m.submitConsent(sandbox.UntickOne)
	case steps.Decline:
		return m.submitConsent(sandbox.Decline)
	case steps.Refresh:
		return m.startOperation(m.refresh)
	case steps.Revoke:
		return m.startOperation(m.revoke)
	case steps.Probe:
		return m.startOperation(m.probe)
	case steps.SendRequest:
		return m.sendRequest()
	case steps.StopRequests:
		m.stopRequests()
	case steps.EditScopes:
		m.continueLesson()
	case steps.SaveAgain:
		return m.startOperation(m.saveAgain)
	}
	return nil
}
