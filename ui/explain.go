package ui

import (
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/source"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/ui/steps"
)

// explainedMsg holds the report on an input, or why there is none.
type explainedMsg struct {
	report *inspect.Report
	err    error
}

// verifiedMsg holds a report whose signatures have been checked, and why they are not all proven.
type verifiedMsg struct {
	report *inspect.Report
	err    error
}

func (m *Model) openExplain() {
	m.jobs.cancelAll()
	m.explain = steps.NewExplain(m.options.Theme)
	m.show(m.explain, phaseExplain)
}

// explainSettings are the configured ones, with the App ID on the first screen if that is one.
func (m *Model) explainSettings() config.Settings {
	settings := m.options.Settings
	typed, _ := m.app.Answers()
	settings.ClientID, _ = config.ParseClientID(typed, settings.Issuer) // Without one, the audience is not checked.
	return settings
}

func (m *Model) submitExplain() tea.Cmd {
	m.jobs.cancelAll()
	answer, isFile := m.explain.Answer()
	settings := m.explainSettings()
	expected := inspect.Expected{ClientID: settings.ClientID, Issuer: settings.Issuer, Now: m.now}

	return m.jobs.start(func(_ context.Context, send func(tea.Msg)) {
		report, err := explainAnswer(answer, isFile, expected)
		send(explainedMsg{report: report, err: err})
	})
}

// explainAnswer reads the file that the answer names, or else the answer itself.
func explainAnswer(answer string, isFile bool, expected inspect.Expected) (*inspect.Report, error) {
	if text.Trim(answer) == "" {
		return nil, diagnose.Usagef("there is nothing to explain yet").
			WithHint("paste a token, a response or an address, or name a file")
	}
	if len(answer) > text.MaxSize {
		return nil, inspect.UnreadableInput(text.ErrTooLarge)
	}

	path := source.TypedPath(answer)
	if !isFile && !source.NamesFile(path) {
		return inspect.Read(answer, expected)
	}
	file, err := source.OpenRegularFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return inspect.ReadFrom(file, expected)
}

func (m *Model) handleExplained(msg explainedMsg) {
	if msg.err != nil {
		m.explain.Refuse(msg.err)
		return
	}
	m.report = msg.report
	m.inspection = steps.NewInspection(m.options.Theme, msg.report, m.options.Settings.Issuer)
	m.show(m.inspection, phaseExplain)
	m.markSomethingDone()
}

func (m *Model) verify() tea.Cmd {
	m.jobs.cancelAll()
	settings := m.explainSettings()
	m.notice = theme.Muted("Fetching the keys of " + settings.Issuer + "...")

	report := *m.report // The screen goes on drawing the original.
	report.Checks = slices.Clone(report.Checks)
	client := m.options.Manager.Client(settings)
	return m.jobs.start(func(ctx context.Context, send func(tea.Msg)) {
		err := report.Verify(ctx, client)
		send(verifiedMsg{report: &report, err: err})
	})
}

func (m *Model) handleVerified(msg verifiedMsg) {
	m.inspection.Present(msg.report)
	switch {
	case diagnose.Is(msg.err, diagnose.Untrusted): // The Summary says which checks failed.
		m.setNotice(diagnose.Fail, "A check failed: do not trust this token. For another app's, "+
			"enter its App ID on the first screen; for another server's, pass --issuer.")
	case msg.err != nil:
		m.setNotice(diagnose.Fail, diagnose.Explain(msg.err).Brief())
	default:
		m.setNotice(diagnose.Pass, "Verified: signed by "+m.options.Settings.Issuer+".")
	}
}
