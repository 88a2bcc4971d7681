package ui

import (
	"context"
	"fmt"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// savedChangedMsg ends the selection or the removal of a saved connection.
type savedChangedMsg struct {
	removed  string
	selected string      // The newly selected one, if that changed.
	isVacant bool        // No connection is saved under that name.
	notes    []theme.Row // What to tell the user.
	err      error
}

func (m *Model) selectSaved(name string) tea.Cmd {
	manager := m.options.Manager
	return m.jobs.startLasting(func(ctx context.Context, send func(tea.Msg)) {
		if _, err := manager.Open(ctx, name); err != nil {
			send(savedChangedMsg{err: err})
			return
		}
		if err := manager.Store.Select(ctx, name); err != nil {
			send(savedChangedMsg{err: err})
			return
		}
		send(savedChangedMsg{selected: name})
	})
}

func (m *Model) removeSaved(name string) tea.Cmd {
	m.notice = theme.Muted("Removing " + name + "...")
	manager := *m.options.Manager
	return m.jobs.startLasting(func(ctx context.Context, send func(tea.Msg)) {
		send(remove(ctx, manager, name))
	})
}

// remove copies the manager to collect its warnings, because the screen shows only the latest notice.
func remove(ctx context.Context, manager connection.Manager, name string) savedChangedMsg {
	var msg savedChangedMsg
	manager.Warn = func(problem error) {
		msg.notes = append(msg.notes, theme.Paragraph(diagnose.Warn, diagnose.Explain(problem).Brief()))
	}
	msg.err = manager.Remove(ctx, name)
	if msg.err != nil {
		return msg
	}
	msg.removed = name

	changed, err := manager.Store.Deselect(ctx, name)
	msg.err = err
	if changed {
		msg.selected = profile.DefaultName
		names, err := manager.Store.Names()
		msg.isVacant = err == nil && !slices.Contains(names, msg.selected)
	}
	return msg
}

func (m *Model) handleSavedChanged(msg savedChangedMsg) tea.Cmd {
	var rows []theme.Row
	if msg.removed != "" {
		rows = append(rows, theme.Paragraph(diagnose.Pass, "Removed "+msg.removed+". Its token was not revoked."))
		if m.outcome.Name == msg.removed { // There is no connection to sum up at the end.
			m.outcome = Outcome{}
		}
	}
	if msg.selected != "" {
		rows = append(rows, m.followSelection(msg.selected, msg.isVacant))
	}
	rows = append(rows, msg.notes...)
	if msg.err != nil {
		rows = append(rows, theme.Paragraph(diagnose.Fail, diagnose.Explain(msg.err).Brief()))
	} else {
		m.markSomethingDone()
	}

	if m.in(machine.Connections) {
		m.clearNotice()
	}
	m.connections.ShowNotes(rows)
	if len(m.app.Saved) == 1 && msg.removed != "" { // The list is about to give way to the App screen.
		m.app.ShowNotes(rows)
	}
	return m.listSaved()
}

// followSelection makes the next sign-in go where commands will look for it, and says what changed.
func (m *Model) followSelection(name string, isVacant bool) theme.Row {
	settings := &m.options.Settings
	status := diagnose.Pass
	sentence := "Commands now use profile " + name + "."
	if isVacant {
		status = diagnose.Warn
		sentence = "No connection is selected now."
	}

	// Replacing was allowed for the profile that the wizard began with, and for no other.
	isPinned := m.options.ProfileIsNamed || settings.Replace
	if !isPinned {
		settings.Profile = name
	} else if settings.Profile != name {
		sentence += fmt.Sprintf(" This run still uses profile %s, which it was started for.",
			text.Safe(settings.Profile))
	}
	return theme.Paragraph(status, sentence)
}
