package ui

import (
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
	"planday-connect/ui/steps"
)

// work starts one of the Result screen's actions. A connection takes one at a time.
func (m *Model) work(action steps.Action) tea.Cmd {
	if m.busy {
		return nil
	}
	c, settings := m.connection, m.options.Settings
	m.retry = func() tea.Cmd { m.show(m.result, atResult); return m.work(action) }
	m.committed = action != steps.Probe
	switch action {
	case steps.Refresh:
		return m.use("Refreshing", func(ctx context.Context, _ func(tea.Msg)) worked {
			return worked{done: "Refreshed: there is a new access token.", err: c.Refresh(ctx)}
		})
	case steps.Revoke:
		return m.use("Revoking", func(ctx context.Context, _ func(tea.Msg)) worked {
			revocation, err := c.Revoke(ctx)
			return worked{revocation: &revocation, err: err}
		})
	case steps.SaveAgain:
		return m.use("Saving", func(ctx context.Context, _ func(tea.Msg)) worked {
			err := c.Save(ctx, settings)
			return worked{done: "Saved.", saved: err == nil, err: err}
		})
	default:
		return m.probe()
	}
}

func (m *Model) use(doing string, do func(ctx context.Context, tell func(tea.Msg)) worked) tea.Cmd {
	c := m.connection
	m.busy, m.notice = true, theme.Muted(doing+"...")
	return m.vital(func(ctx context.Context, tell func(tea.Msg)) {
		outcome := do(ctx, tell)
		outcome.state = c.State
		tell(outcome)
	})
}

func (m *Model) probe() tea.Cmd {
	c, state := m.connection, m.outcome.State
	scopes := planday.APIScopes(state.Granted)
	if m.options.Visitor != nil { // Seeing a 403 is the point of demoing consent.
		scopes = slices.Concat(scopes, planday.UngrantedProbeScope(state.Requested, state.Granted))
	}
	if len(scopes) == 0 {
		m.notice = theme.Paragraph(diagnose.Skip, "No API scope was granted, so there is nothing to probe.")
		return nil
	}
	m.outcome.Findings, m.outcome.ToProbe = nil, len(scopes)
	m.result.Present(m.outcome.Standing, m.options.Manager.Web.Trace)
	m.result.Show("Probe")
	return m.use("Probing", func(ctx context.Context, tell func(tea.Msg)) worked {
		return worked{err: c.API().Probe(ctx, scopes, func(f planday.Finding) { tell(f) })}
	})
}

// fetchRefreshToken reads a saved connection's token from the keyring, for reveal and copy.
func (m *Model) fetchRefreshToken() tea.Cmd {
	c := m.connection
	if m.outcome.RefreshToken != "" || !m.outcome.HasRefreshToken() {
		return nil
	}
	m.retry = func() tea.Cmd { m.show(m.result, atResult); return m.fetchRefreshToken() }
	m.committed = false
	return m.use("Reading the keyring", func(ctx context.Context, _ func(tea.Msg)) worked { return worked{err: c.LoadRefreshToken(ctx)} })
}

func (m *Model) applyWork(w worked) {
	m.busy, m.notice = false, theme.Row{}
	m.outcome.State, m.outcome.Revocation = w.state, w.revocation
	if m.outcome.Unsaved = m.outcome.Unsaved && !w.saved; !m.outcome.Unsaved {
		m.outcome.Err = nil
	}
	m.result.Present(m.outcome.Standing, m.options.Manager.Web.Trace)
	switch {
	case w.err != nil && w.revocation != nil:
		m.fail(w.err, view.RevocationRows(*w.revocation, m.now()))
	case w.err != nil:
		m.fail(w.err, nil)
	case w.revocation != nil:
		m.result.Show("Summary")
	case w.done != "":
		m.notice = theme.Paragraph(diagnose.Pass, w.done)
	}
}
