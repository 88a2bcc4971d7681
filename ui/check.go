package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/machine"
	"planday-connect/internal/view"
)

// checkProgressMsg holds one answer of a check of every connection.
type checkProgressMsg struct{ progress connection.CheckProgress }

// checkDoneMsg ends that check.
type checkDoneMsg struct {
	results []connection.CheckResult
	err     error
}

func (m *Model) startCheck() tea.Cmd {
	// A thousand refreshes are no part of any one connection's flow.
	web := *m.options.Manager.Web
	web.Trace = &httpclient.Trace{}
	manager := *m.options.Manager
	manager.Web = &web

	ctx := m.stoppable()
	m.connections.ShowProgress(connection.CheckProgress{}, m.now)
	return m.jobs.startCritical(func(_ context.Context, send func(tea.Msg)) {
		results, err := manager.CheckAll(ctx, func(progress connection.CheckProgress) {
			send(checkProgressMsg{progress: progress})
		})
		send(checkDoneMsg{results: results, err: err})
	})
}

func (m *Model) handleCheckDone(msg checkDoneMsg) tea.Cmd {
	m.cancelCall()
	m.markSomethingDone()
	m.connections.EndCheck()
	cmd := m.fire(machine.Done)

	if msg.err != nil {
		m.setNotice(diagnose.Fail, diagnose.Explain(msg.err).Brief())
		return cmd
	}
	m.notice = view.CheckSummary(msg.results)
	for _, result := range msg.results {
		// Where a rescued token went must outlast the screens.
		if result.Err != nil && diagnose.From(result.Err).Rescue != nil {
			m.rescueErr = result.Err
		}
	}
	return cmd
}
