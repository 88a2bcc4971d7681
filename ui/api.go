package ui

import (
	"context"
	"net/http"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/view"
)

// replyMsg is what came of a request from the API tab.
type replyMsg struct{ reply view.Reply }

// apiJob makes requests to the API.
type apiJob func(ctx context.Context, api planday.API, send func(tea.Msg)) error

// runRequests runs a job that the user can stop. Any request may begin with a refresh, which
// stopping leaves to finish, and so the job counts as one that changes the connection.
func (m *Model) runRequests(label string, j apiJob) tea.Cmd {
	requestCtx, cancel := context.WithCancel(m.jobs.ctx)
	m.cancelRequests = cancel

	op := func(ctx context.Context, c *connection.Connection, send func(tea.Msg)) operationDoneMsg {
		defer cancel()
		api := c.API()
		api.Token = func(_ context.Context, rejected string) (string, error) { return c.Token(ctx, rejected) }
		return operationDoneMsg{err: j(requestCtx, api, send)}
	}
	return m.runOperation(writing, label, op)
}

func (m *Model) stopRequests() {
	if m.cancelRequests != nil {
		m.cancelRequests()
	}
}

// sendRequest takes the request once, so that "try again" repeats that one and no other.
func (m *Model) sendRequest() tea.Cmd {
	request := m.result.Request()
	return m.startOperation(func() tea.Cmd { return m.get(request) })
}

// get shows a failing status as a reply like any other. Only the lack of a reply is a problem.
func (m *Model) get(request view.Request) tea.Cmd {
	m.result.AwaitReply(request)
	return m.runRequests("Calling the API", func(ctx context.Context, api planday.API, send func(tea.Msg)) error {
		reply, err := api.Call(ctx, http.MethodGet, request.Target(), nil)
		send(replyMsg{reply: view.NewReply(request, reply, err, api.Web.Trace)})
		if reply.Status != 0 {
			return nil
		}
		return err
	})
}

// offerLesson points the demo's user to the API tab, or takes them back there if that is where they came from.
func (m *Model) offerLesson() {
	if !m.outcome.Trusted() {
		return
	}
	m.result.OfferLesson()
	if m.inLesson {
		m.inLesson = false
		m.setNotice(diagnose.Pass, "Signed in again. Press enter to repeat the call.")
	} else {
		m.setNotice("", "Try this: press 7, then enter, to see what a scope changes in a reply.")
	}
}

// continueLesson goes back to the scopes, to sign in again with or without the lesson's.
func (m *Model) continueLesson() {
	if m.activity != idle {
		return
	}
	m.jobs.cancelAll()
	m.inLesson = true
	m.scopes.StartLesson(m.outcome.Granted)
	m.showScopes()
}
