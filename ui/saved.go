package ui

import (
	"cmp"
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/view"
	"planday-connect/ui/steps"
)

// firstRows is how many connections are shown before the rest are read, which takes a while for thousands.
const firstRows = 40

// savedListedMsg holds the saved connections, or the first of them.
type savedListedMsg struct {
	listing int // Which request it answers.
	saved   []steps.Saved
	isWhole bool
}

// listSaved reads the saved connections, from their files alone. The list is still good if the user has moved on.
func (m *Model) listSaved() tea.Cmd {
	profiles := m.options.Manager.Store
	if profiles == nil {
		return nil
	}

	m.listings++
	listing := m.listings
	isFirst := len(m.app.Saved) == 0
	jobs := m.jobs
	return func() tea.Msg {
		saved, err := readSaved(profiles, func(soFar []steps.Saved) {
			if isFirst && len(soFar) == firstRows {
				jobs.push(anyGeneration, savedListedMsg{listing: listing, saved: slices.Clone(soFar)})
			}
		})
		jobs.push(anyGeneration, savedListedMsg{listing: listing, saved: saved, isWhole: true})
		if err != nil {
			jobs.push(anyGeneration, warningNotice(diagnose.Explain(err).Line()))
		}
		return nil
	}
}

func readSaved(profiles *store.Store, onEach func(soFar []steps.Saved)) ([]steps.Saved, error) {
	selected, selectionErr := profiles.Selected()

	var list []steps.Saved
	err := profiles.Each(func(name string, p profile.Profile, err error) {
		if diagnose.Is(err, diagnose.NotConnected) { // It has been removed, and its file only names keyring entries.
			return
		}
		saved := view.NewSaved(name, p, err)
		saved.IsDefault = name == selected && selectionErr == nil
		list = append(list, saved)
		onEach(list)
	})
	return list, cmp.Or(err, selectionErr)
}

func (m *Model) handleSavedListed(msg savedListedMsg) tea.Cmd {
	if msg.listing != m.listings { // An older one may finish later, and bring back what was removed.
		return nil
	}
	m.app.SetSaved(msg.saved)
	m.connections.SetSaved(msg.saved, msg.isWhole)
	if m.toChoose != "" && m.connections.Choose(m.toChoose) {
		m.toChoose = ""
	}

	if len(msg.saved) == 0 {
		m.app.SetLike("")
		m.options.Settings.Profile = cmp.Or(m.options.Settings.Profile, profile.DefaultName)
		return m.fire(machine.NoneSaved)
	}
	return nil
}

// enterConnections comes back to the connection that the user has just left.
func (m *Model) enterConnections() tea.Cmd {
	if m.machine.Previous == machine.Result {
		m.connections.ForgetCheck(m.outcome.Name)
		m.toChoose = m.outcome.Name
	}
	return m.listSaved()
}

func (m *Model) chosenName() string {
	saved, _ := m.connections.Chosen() // The keys that need one work only if there is one.
	return saved.Name
}

func (m *Model) openSaved(name string) tea.Cmd {
	manager := m.options.Manager
	return m.jobs.start(func(ctx context.Context, send func(tea.Msg)) {
		manager.Web.Trace.Clear()
		c, err := manager.Open(ctx, name)
		send(newConnectDoneMsg(c, err))
	})
}
