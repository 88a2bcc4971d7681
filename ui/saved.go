package ui

import (
	"context"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/ui/steps"
)

// savedListedMsg holds the connections that the App screen offers.
type savedListedMsg struct {
	listing int // Which request it answers.
	saved   []steps.Saved
}

// listSaved reads the connections that the App screen offers, from their files alone.
// The list is still good if the user has moved on by then.
func (m *Model) listSaved() tea.Cmd {
	profiles := m.options.Manager.Store
	if profiles == nil {
		return nil
	}

	m.listings++
	listing := m.listings
	jobs := m.jobs
	return func() tea.Msg {
		saved, err := readSaved(profiles)
		jobs.push(anyGeneration, savedListedMsg{listing: listing, saved: saved})
		if err != nil {
			jobs.push(anyGeneration, warningNotice(diagnose.Explain(err).Line()))
		}
		return nil
	}
}

func readSaved(profiles *store.Store) ([]steps.Saved, error) {
	selected, selectionErr := profiles.Selected()

	var list []steps.Saved
	err := profiles.Each(func(name string, p profile.Profile, err error) {
		saved := steps.Saved{
			Name:            name,
			IsDefault:       name == selected && selectionErr == nil,
			ExpiresAt:       p.ExpiresAt,
			HasRefreshToken: p.HasRefreshToken(),
			Refused:         p.Rejected,
		}
		if err != nil {
			saved.Unreadable = diagnose.From(err).Kind
		} else {
			saved.Portal = p.Portal.String()
		}
		list = append(list, saved)
	})
	if err != nil {
		return list, err
	}
	return list, selectionErr
}

func (m *Model) handleSavedListed(msg savedListedMsg) {
	if msg.listing == m.listings { // An older one may finish later, and bring back what was removed.
		m.app.SetSaved(msg.saved)
	}
}

func (m *Model) openSaved(name string) tea.Cmd {
	manager := m.options.Manager
	return m.jobs.start(func(ctx context.Context, send func(tea.Msg)) {
		manager.Web.Trace.Clear()
		c, err := manager.Open(ctx, name)
		send(newConnectDoneMsg(c, err))
	})
}
