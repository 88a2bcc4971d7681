package ui

import (
	"context"
	"net/http"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/view"
)

// replyMsg is what came of a request from the API tab.
type replyMsg struct{ reply view.Reply }

// apiJob makes requests to the API.
type apiJob func(ctx context.Context, api apiclient.Client, send func(tea.Msg)) error

// runRequests runs a job that the user can stop. Any request may begin with a refresh, which stopping leaves to finish.
func (m *Model) runRequests(label string, j apiJob) tea.Cmd {
	requestCtx := m.stoppable()
	return m.runCall(label, func(ctx context.Context, c *connection.Connection, send func(tea.Msg)) callDoneMsg {
		api := c.API()
		api.Token = func(_ context.Context, rejected string) (string, error) {
			needsRefresh := rejected != "" || !c.Fresh()
			if c.Rejected && needsRefresh { // The dead token is not sent again.
				return "", diagnose.New(diagnose.RefreshRefused)
			}
			return c.Token(ctx, rejected)
		}
		return callDoneMsg{err: j(requestCtx, api, send)}
	})
}

// sendRequest takes the request once, so that "try again" repeats that one and no other.
func (m *Model) sendRequest() tea.Cmd {
	request := m.result.Request()
	return m.call(func() tea.Cmd { return m.get(request) })
}

// get shows a failing status as a reply like any other. Only the lack of a reply is a problem.
func (m *Model) get(request view.Request) tea.Cmd {
	m.result.AwaitReply(request)
	return m.runRequests("Calling the API", func(ctx context.Context, api apiclient.Client, send func(tea.Msg)) error {
		reply, err := api.Call(ctx, http.MethodGet, request.Target(), nil)
		send(replyMsg{reply: view.NewReply(request, reply, err, api.Web.Trace)})
		if reply.Status != 0 {
			return nil
		}
		return err
	})
}
