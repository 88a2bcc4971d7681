package ui

import (
	"context"
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/machine"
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

func (m *Model) enterExplain() tea.Cmd {
	m.explain = steps.NewExplain(m.options.Theme)
	return nil
}

// explainSettings are the configured ones, with the App ID on the first screen if that is one.
func (m *Model) explainSettings() config.Settings {
	settings := m.options.Settings
	typed, _ := m.app.Answers()
	settings.ClientID, _ = config.ParseClientID(typed, settings.Issuer) // Without one, the audience is not checked.
	return settings
}

func (m *Model) startInspection() tea.Cmd {
	answer, isFile := m.explain.Answer()
	settings := m.explainSettings()
	expected := inspect.Expected{ClientID: settings.ClientID, Issuer: settings.Issuer, Now: m.now}

	return m.jobs.start(func(_ context.Context, send func(tea.Msg)) {
		report, err := inspect.ReadAnswer(answer, isFile, expected)
		send(explainedMsg{report: report, err: err})
	})
}

func (m *Model) handleExplained(msg explainedMsg) tea.Cmd {
	if msg.err != nil {
		m.explain.Refuse(msg.err)
		return nil
	}
	previous := m.report
	m.report = msg.report
	m.inspection = steps.NewInspection(m.options.Theme, msg.report, m.options.Settings.Issuer)
	m.markSomethingDone()
	cmd := m.fire(machine.Explained)

	if previous != nil && m.inspection.Compare(previous, msg.report) {
		m.setNotice(diagnose.Skip, "Press 2 to see how this differs from the previous paste.")
	}
	return cmd
}

func (m *Model) verify() tea.Cmd {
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
		m.setNotice(diagnose.Fail, "A check failed: see the Summary before you trust this token.")
	case msg.err != nil:
		m.setNotice(diagnose.Fail, diagnose.Explain(msg.err).Brief())
	default:
		m.setNotice(diagnose.Pass, "Verified: signed by "+m.options.Settings.Issuer+".")
	}
}
