package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/profile"
	"planday-connect/ui/steps"
)

// listSaved reads the connections that the App screen offers.
// The list is still good if the user has moved on by then.
func (m *Model) listSaved() tea.Cmd {
	store := m.options.Manager.Store
	if store == nil || m.inspecting() {
		return nil
	}

	jobs := m.jobs
	return func() tea.Msg {
		var saved []steps.Saved
		err := store.Each(func(name string, p profile.Profile, err error) {
			portal := p.Portal.String()
			if err != nil {
				portal = "(cannot be read)"
			}
			saved = append(saved, steps.Saved{Name: name, Portal: portal})
		})

		jobs.push(anyGeneration, savedListedMsg{saved: saved})
		if err != nil {
			jobs.push(anyGeneration, warningNotice(err.Error()))
		}
		return nil
	}
}

func (m *Model) openSaved(name string) tea.Cmd {
	m.jobs.cancelAll()
	manager := m.options.Manager
	return m.jobs.start(func(ctx context.Context, send func(tea.Msg)) {
		c, err := manager.Open(ctx, name)
		send(newConnectDoneMsg(c, err))
	})
}
