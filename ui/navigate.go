package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/flow"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
	"planday-connect/ui/steps"
)

// What jobs report.
type (
	begun    struct{ *connection.SignIn }
	finished struct { // A sign-in has ended, or a saved connection was read.
		*connection.Connection
		state connection.State
		err   error
	}
	worked struct { // A job on the connection has ended.
		state      connection.State
		revocation *connection.Revocation
		saved      bool
		done       string
		err        error
	}
	listed   []steps.Saved
	notified string
)

// act carries out what the user chose.
func (m *Model) act(action steps.Action) tea.Cmd {
	switch action {
	case steps.None:
	case steps.Quit:
		return tea.Quit
	case steps.ShowHelp:
		m.help = steps.NewHelp(m.options.Theme, m.step)
	case steps.Next:
		return m.next()
	case steps.Back:
		return m.back()
	case steps.EditApp:
		m.show(m.app, atApp)
	case steps.TryDemo:
		m.outcome.WantsDemo = true
		return tea.Quit
	case steps.OpenSaved:
		return m.openSaved(m.app.Chosen())
	case steps.PasteOnly:
		return m.begin(true)
	case steps.Paste:
		m.notice = theme.Row{}
		if err := m.signIn.Paste(m.authorize.TakePaste()); err != nil {
			m.notice = theme.Paragraph(diagnose.Fail, diagnose.Explain(err).Brief())
		}
	case steps.PrintURL:
		m.printed = true
		return tea.Sequence(tea.ExitAltScreen, tea.Println(m.signIn.URL+"\n\nPaste the answer here, or press any key to go back.\n"))
	case steps.OpenBrowser:
		return m.openBrowser()
	case steps.ShowImage:
		return m.showImage()
	case steps.Copy:
		return m.copy()
	case steps.Report:
		return m.writeReport()
	case steps.Approve:
		return m.visit(sandbox.Approve)
	case steps.UntickOne:
		return m.visit(sandbox.UntickOne)
	case steps.Decline:
		return m.visit(sandbox.Decline)
	case steps.Refresh, steps.Revoke, steps.Probe, steps.SaveAgain:
		return m.work(action)
	}
	return nil
}

func (m *Model) next() tea.Cmd {
	settings := &m.options.Settings
	switch {
	case m.failed:
		return m.retry()
	case m.place == atApp:
		m.abandon()
		settings.ClientID, settings.RedirectURI = m.app.Answers()
		m.show(m.scopes, atScopes)
		return nil
	}
	settings.Scopes = m.scopes.Answers()
	return m.begin(settings.PasteOnly)
}

func (m *Model) back() tea.Cmd {
	if m.failed && m.place == atResult {
		if m.show(m.result, atResult); !m.outcome.Unsaved {
			m.outcome.Err = nil
		}
		return nil
	}
	if m.busy && m.committed {
		m.notice = theme.Paragraph(diagnose.Warn, "One moment: the server's answer may hold a new token.")
		return nil
	}
	m.abandon()
	m.busy = false
	if m.place == atAuthorize || m.place == atExchange {
		m.show(m.scopes, atScopes)
		return nil
	}
	m.show(m.app, atApp)
	return m.listSaved()
}

// receive applies what a job reported, unless its turn is over.
func (m *Model) receive(msg tea.Msg) tea.Cmd {
	if r, ok := msg.(report); ok {
		if r.turn != m.turn {
			return nil
		}
		msg = r.Msg
	}
	switch msg := msg.(type) {
	case listed:
		m.app.Saved = msg
	case notified:
		m.notice = theme.Paragraph(diagnose.Warn, text.Sentence(string(msg)))
	case theme.Row:
		m.notice = msg
	case begun:
		return m.await(msg.SignIn)
	case flow.Event:
		m.progress(msg)
	case finished:
		return m.finish(msg)
	case planday.Finding:
		m.outcome.Findings = append(m.outcome.Findings, msg)
		m.result.Present(m.outcome.Standing, m.options.Manager.Web.Trace)
	case worked:
		m.applyWork(msg)
	}
	return nil
}

func (m *Model) finish(f finished) tea.Cmd {
	switch {
	case f.Connection == nil && m.place == atApp:
		m.notice = theme.Paragraph(diagnose.Fail, diagnose.Explain(f.err).Brief())
	case f.Connection == nil:
		var extra []theme.Row
		if diagnose.Is(f.err, diagnose.NoAnswer) || diagnose.Is(f.err, diagnose.ErrorPage) {
			extra = view.CompareRows(m.options.Settings)[1:]
		}
		if diagnose.Is(f.err, diagnose.ErrorPage) { // The listener would go on waiting.
			m.abandon()
		}
		m.fail(f.err, extra)
	default:
		m.connection = f.Connection
		m.outcome = Outcome{Standing: steps.Standing{State: f.state, Unsaved: f.err != nil && f.state.Trusted()}, Err: f.err}
		m.result = steps.NewResult(m.options.Theme, m.outcome.Standing, m.options.Manager.Web.Trace)
		m.show(m.result, atResult)
		return m.fetchRefreshToken()
	}
	return nil
}

func (m *Model) fail(err error, extra []theme.Row) {
	if d := diagnose.Explain(err); d.Exit == diagnose.ExitCancelled { // Only quitting cancels the current turn.
		if d.Next != "" {
			m.outcome.Err = err
		}
		return
	}
	m.show(steps.NewProblem(m.options.Theme, diagnose.Explain(err), extra, m.options.Manager.Web.Trace, m.place == atResult), m.place)
	m.failed, m.outcome.Err = true, err
}
