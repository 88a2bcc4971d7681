package ui

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/flow"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/doctor"
	"planday-connect/internal/inspect"
	"planday-connect/internal/planday"
	"planday-connect/internal/signin"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// noticeMsg is something to tell the user, on whichever screen is shown.
type noticeMsg struct{ row theme.Row }

// signInStartedMsg says that there is an address to open.
type signInStartedMsg struct {
	job         *signin.Job
	signIn      *connection.SignIn
	phoneServer phoneServer
	phonePage   phoneChangedMsg
}

// mistakeFoundMsg says why the server refuses the current attempt's request.
type mistakeFoundMsg struct{ mistake *doctor.Mistake }

// signInProgressMsg says how far a sign-in has come.
type signInProgressMsg struct{ event flow.Event }

// pausedMsg says that a code has come, and waits to be sent.
type pausedMsg struct{ pause *signin.Pause }

// connectDoneMsg ends a sign-in, or the opening of a saved connection. It can have
// both a connection and an error: the tokens came, but failed a check or were not saved.
type connectDoneMsg struct {
	connection *connection.Connection
	state      connection.State // A copy, as later jobs change the connection's.
	err        error
}

// probeFindingMsg is the result of probing one scope.
type probeFindingMsg struct{ finding planday.Finding }

// callDoneMsg ends a call on the connection.
type callDoneMsg struct {
	state      connection.State
	revocation *connection.Revocation
	changes    *inspect.Comparison
	saved      bool
	success    string // What to tell the user if there is no error.
	err        error
}

func newNotice(status diagnose.Status, sentence string) noticeMsg {
	return noticeMsg{row: theme.Paragraph(status, sentence)}
}

func warningNotice(warning string) noticeMsg { return newNotice(diagnose.Warn, text.Sentence(warning)) }

func newConnectDoneMsg(c *connection.Connection, err error) connectDoneMsg {
	if c == nil {
		return connectDoneMsg{err: err}
	}
	return connectDoneMsg{connection: c, state: c.State, err: err}
}

// handleJobMessages applies everything that jobs have sent, in order.
func (m *Model) handleJobMessages() tea.Cmd {
	var cmds []tea.Cmd
	for msg := m.jobs.pop(); msg != nil; msg = m.jobs.pop() {
		cmds = append(cmds, m.handleJobMessage(msg))
	}
	return tea.Batch(cmds...)
}

func (m *Model) handleJobMessage(msg tea.Msg) tea.Cmd {
	switch msg := msg.(type) {
	case noticeMsg:
		m.notice = msg.row
	case codeFileExistsMsg:
		m.askToReplace(msg.file)
	case savedListedMsg:
		return m.handleSavedListed(msg)
	case checkProgressMsg:
		m.connections.ShowProgress(msg.progress, m.now)
	case checkDoneMsg:
		return m.handleCheckDone(msg)
	case savedChangedMsg:
		return m.handleSavedChanged(msg)
	case explainedMsg:
		return m.handleExplained(msg)
	case verifiedMsg:
		m.handleVerified(msg)
	case signInStartedMsg:
		return m.handleSignInStarted(msg)
	case phoneChangedMsg:
		m.handlePhoneChanged(msg)
	case mistakeFoundMsg:
		m.authorize.SetMistake(msg.mistake)
	case signInProgressMsg:
		return m.handleSignInProgress(msg.event)
	case pausedMsg:
		return m.handlePaused(msg.pause)
	case scenePlayedMsg:
		m.tour.Show(msg.outcome, msg.state)
	case connectDoneMsg:
		return m.handleConnectDone(msg)
	case probeFindingMsg:
		m.outcome.Findings = append(m.outcome.Findings, msg.finding)
		m.updateResultScreen()
	case replyMsg:
		m.result.ShowReply(msg.reply)
	case callDoneMsg:
		return m.handleCallDone(msg)
	}
	return nil
}
