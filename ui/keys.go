package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/sandbox"
	"planday-connect/ui/steps"
)

// handleKey gives a key to whatever the user is looking at.
func (m *Model) handleKey(msg tea.KeyMsg) tea.Cmd {
	m.keys.record(msg)
	if msg.Type == tea.KeyCtrlC {
		return tea.Quit
	}
	if m.tooSmall() {
		if msg.String() == "q" {
			return tea.Quit
		}
		return nil
	}
	if m.printingURL {
		m.printingURL = false
		if isPaste := msg.Paste || len(msg.Runes) > 1; !isPaste {
			return nil
		}
	}
	if m.help != nil {
		if m.help.Update(msg) == steps.Back {
			m.help = nil
		}
		return nil
	}

	// A paste that ends in a newline must not wipe the reason it was refused for.
	mayEndPaste := msg.Type == tea.KeyEnter && m.phase == phaseAuthorize
	if m.activity == idle && !mayEndPaste {
		m.clearNotice()
	}

	action := m.step.Update(msg)
	cmd := m.handleAction(action)
	opensPasteScreen := action == steps.OpenToken || action == steps.OpenExplain
	if msg.Paste && opensPasteScreen {
		return m.handleAction(m.step.Update(msg))
	}
	return cmd
}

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
