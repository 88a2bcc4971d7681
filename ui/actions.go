package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/machine"
	"planday-connect/internal/sandbox"
	"planday-connect/ui/steps"
)

// handleAction carries out what the user chose.
func (m *Model) handleAction(action steps.Action) tea.Cmd {
	if event, ok := action.Event(); ok {
		return m.fire(event)
	}

	switch action {
	// These actions are events of the state machine.
	case steps.Next:
		if m.machine.State.IsProblem() {
			return m.fire(machine.Retry)
		}
		return m.answer(machine.Next)
	case steps.Submit:
		return m.submitWhenWhole()
	case steps.Back:
		return m.fire(machine.Back)
	case steps.PlanApp:
		return m.answer(machine.NewApp)
	case steps.OpenToken:
		return m.fire(machine.UseToken)
	case steps.AddCustomer:
		return m.addCustomer()
	case steps.OpenExplain:
		return m.fire(machine.OpenExplain)
	case steps.OpenSaved:
		return m.fire(machine.OpenSaved)
	case steps.EditApp:
		return m.fire(machine.EditApp)
	case steps.EditScopes:
		return m.fire(machine.EditScopes)
	case steps.Reconnect:
		return m.reconnect(asItCame)
	case steps.ReconnectByToken:
		return m.reconnect(byToken)
	case steps.FixMistake:
		return m.goToMistake()
	case steps.UseRegistered:
		return m.useRegisteredRedirectURI()
	case steps.PasteOnly:
		return m.fire(machine.PasteInstead)
	case steps.Verify:
		return m.fire(machine.Verify)

	// These are calls on the connection.
	case steps.Refresh:
		return m.call(m.refresh)
	case steps.Revoke:
		return m.call(m.revoke)
	case steps.SaveAgain:
		return m.call(m.saveAgain)
	case steps.Probe:
		return m.probeIfPossible()
	case steps.SendRequest:
		return m.sendRequest()

	// The others leave the state as it is.
	case steps.StopRequests: // The call reports when it has stopped.
		m.cancelCall()
	case steps.None:
	case steps.Quit:
		return m.quit()
	case steps.AskToQuit:
		m.ask("Quit?", m.quit)
	case steps.ToggleStep:
		m.setStepping(!m.options.Step)
	case steps.TryDemo:
		m.outcome.WantsDemo = true
		return tea.Quit
	case steps.ShowHelp:
		m.help = steps.NewHelp(m.options.Theme, m.screen())
	case steps.SelectSaved:
		return m.selectSaved(m.chosenName())
	case steps.RemoveSaved:
		return m.removeSaved(m.chosenName())
	case steps.Paste:
		m.submitPaste()
	case steps.PrintURL:
		m.printingURL = true
	case steps.OpenBrowser:
		return m.openBrowser(true)
	case steps.ShowImage:
		return m.showQRImage()
	case steps.ServePhone:
		return m.servePhonePage()
	case steps.StopPhone:
		return m.stopPhonePage()
	case steps.Copy:
		return m.copyToClipboard()
	case steps.SaveCode:
		return m.saveCode()
	case steps.Report:
		return m.writeReport()
	case steps.Approve:
		return m.submitConsent(sandbox.Approve)
	case steps.UntickOne:
		return m.submitConsent(sandbox.UntickOne)
	case steps.Decline:
		return m.submitConsent(sandbox.Decline)
	}
	return nil
}
