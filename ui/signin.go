package ui

import (
	"context"
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/flow"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/ui/steps"
)

// linger keeps the listener up after the end, so that a browser which asks again sees the outcome.
const linger = 10 * time.Second

// begin starts an attempt and runs it to its end.
func (m *Model) begin(pasteOnly bool) tea.Cmd {
	m.abandon()
	m.retry = func() tea.Cmd { return m.begin(pasteOnly) }
	if m.outcome.AccessToken == "" {
		m.outcome.Err = context.Canceled
	}
	settings, manager, port := m.options.Settings, m.options.Manager, m.port
	settings.PasteOnly = pasteOnly
	m.show(&steps.Exchange{Title: "Getting ready", Stages: []string{"Preparing to sign in at " + settings.Issuer}, Undo: true}, atAuthorize)

	return m.vital(func(ctx context.Context, tell func(tea.Msg)) {
		port.Lock()
		defer port.Unlock()
		signIn, err := manager.Begin(ctx, settings)
		if err != nil {
			tell(finished{err: err})
			return
		}
		defer signIn.Close()
		tell(begun{signIn})
		tell(conclude(signIn.Finish(ctx, func(e flow.Event) { tell(e) })))
		select {
		case <-ctx.Done():
		case <-time.After(linger):
		}
	})
}

func conclude(c *connection.Connection, err error) finished {
	if c == nil {
		return finished{err: err}
	}
	return finished{c, c.State, err}
}

func (m *Model) await(signIn *connection.SignIn) tea.Cmd {
	m.signIn = signIn
	m.authorize = steps.NewAuthorize(m.options.Theme, signIn.Attempt, m.options.Settings, m.options.Visitor != nil)
	m.show(m.authorize, atAuthorize)
	if m.options.Settings.NoBrowser || m.options.Theme.SSH != "" {
		return nil
	}
	return m.openBrowser()
}

func (m *Model) progress(e flow.Event) {
	if e.Stage == flow.Waiting {
		if m.place != atAuthorize { // A pasted code was refused.
			m.show(m.authorize, atAuthorize)
		}
	} else {
		stages := []string{"Receive the answer", "Exchange the code for tokens", "Verify the id_token", "Ask the Portal API whose portal this is", "Save the connection"}
		if m.options.Manager.Store == nil {
			stages = stages[:flow.Saving]
		}
		m.show(&steps.Exchange{Title: "Finishing the sign-in", Stages: stages, Now: int(e.Stage)}, atExchange)
	}
	if e.Note != "" {
		m.notice = theme.Paragraph(diagnose.Warn, text.Sentence(e.Note))
	}
}

// visit does in the demo what a person would in the browser. The answer reaches
// the attempt as any other does: at its listener or, failing that, as a paste.
func (m *Model) visit(decision sandbox.Decision) tea.Cmd {
	visitor, signIn := *m.options.Visitor, m.signIn
	return m.job(func(ctx context.Context, tell func(tea.Msg)) {
		callback, err := visitor.Consent(ctx, signIn.URL, decision)
		if diagnose.Is(err, diagnose.ErrorPage) {
			tell(finished{err: err})
			return
		}
		if err == nil && len(signIn.Route.Addresses) > 0 {
			if _, openErr := visitor.Open(ctx, callback); openErr == nil {
				return
			}
		}
		if err == nil {
			err = signIn.Paste(callback)
		}
		if err != nil {
			tell(theme.Paragraph(diagnose.Fail, text.Sentence(err.Error())))
		}
	})
}

func (m *Model) listSaved() tea.Cmd {
	files := m.options.Manager.Store
	if files == nil || m.app == nil {
		return nil
	}
	return func() tea.Msg {
		var saved listed
		err := files.Each(func(name string, p profile.Profile, err error) {
			about := p.Portal.String()
			if err != nil {
				about = "(cannot be read)"
			}
			saved = append(saved, steps.Saved{Name: name, Portal: about})
		})
		if m.post(saved); err != nil {
			m.post(notified(err.Error()))
		}
		return nil
	}
}

func (m *Model) openSaved(name string) tea.Cmd {
	m.abandon()
	manager := m.options.Manager
	return m.job(func(ctx context.Context, tell func(tea.Msg)) { tell(conclude(manager.Open(ctx, name))) })
}
