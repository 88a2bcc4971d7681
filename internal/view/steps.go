package view

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/inspect"
	"planday-connect/internal/theme"
)

// maxListedSteps is how many steps the summary lists, so that the diagnosis is on its first screen.
const maxListedSteps = 8

var stepTitles = map[inspect.StepKind]string{
	inspect.AuthorizeStep:    "Authorize request",
	inspect.ErrorPageStep:    "Authorize error",
	inspect.CallbackStep:     "Callback",
	inspect.TokenRequestStep: "Token request",
	inspect.RefreshStep:      "Refresh request",
	inspect.TokenReplyStep:   "Token reply",
	inspect.RevocationStep:   "Revocation",
	inspect.APICallStep:      "API call",
}

func layerRows(report *inspect.Report) []theme.Row {
	if len(report.Layers) == 0 {
		return nil
	}
	return []theme.Row{theme.Muted("Found in: " + strings.Join(report.Layers, ", "))}
}

// stepListRows lists the steps, or those that lead up to the main one.
func stepListRows(report *inspect.Report) []theme.Row {
	steps := report.Steps
	if len(steps) == 0 {
		return nil
	}
	heading := fmt.Sprintf("%d steps", len(steps)+report.StepsLeftOut)
	if len(steps) > maxListedSteps {
		main := slices.IndexFunc(steps, func(step inspect.Step) bool { return step.Number == report.MainStep })
		start := max(main+1-maxListedSteps, 0)
		steps = steps[start : start+maxListedSteps]
		heading += "; more are under Steps"
	}

	rows := []theme.Row{theme.Heading("", heading)}
	for _, step := range steps {
		rows = append(rows, theme.Paragraph(stepStatus(step), stepTitle(step)))
	}
	return rows
}

// stepsTab gives each step with its own findings.
func stepsTab(report, redacted *inspect.Report) theme.Tab {
	draw := func(_ int, _ time.Time, reveal bool) theme.Page {
		shown := redacted
		if reveal {
			shown = report
		}
		var sections [][]theme.Row
		previous := 0
		for _, step := range shown.Steps {
			if gap := step.Number - previous - 1; gap > 0 {
				sections = append(sections, []theme.Row{theme.Muted(fmt.Sprintf("(%d left out)", gap))})
			}
			sections = append(sections, stepRows(step))
			previous = step.Number
		}
		return theme.Page{Rows: joinSections(sections...)}
	}
	return theme.Tab{Title: "Steps", Draw: draw}
}

func stepRows(step inspect.Step) []theme.Row {
	rows := []theme.Row{theme.Heading(stepStatus(step), stepTitle(step))}
	if step.Address != "" {
		rows = append(rows, theme.Muted(strings.TrimSpace(step.Method+" "+step.Address)))
	}
	if step.Findings.Problem != nil {
		rows = append(rows, theme.Check(diagnose.CheckOf("", "", step.Findings.Problem)))
	}
	for _, field := range step.Findings.Fields {
		rows = append(rows, theme.Field(field.Name, field.Text()))
	}
	return append(rows, theme.Checks(step.Findings.Checks)...)
}

func stepPlace(step inspect.Step) string {
	if step.Entry != 0 {
		return fmt.Sprintf("entry %d", step.Entry)
	}
	return fmt.Sprintf("line %d", step.Line)
}

func stepTitle(step inspect.Step) string {
	title := fmt.Sprintf("%d. %s, %s", step.Number, stepTitles[step.Kind], stepPlace(step))
	if step.Findings.Status != 0 {
		title += ", HTTP " + httpclient.StatusLine(step.Findings.Status)
	}
	if problem := step.Findings.Problem; problem != nil && problem.Detail != "" {
		title += ": " + problem.Detail
	}
	return title
}

func stepStatus(step inspect.Step) diagnose.Status {
	switch {
	case step.Failed():
		return diagnose.Fail
	case len(step.Findings.Checks.WithStatus(diagnose.Warn)) > 0:
		return diagnose.Warn
	default:
		return diagnose.Pass
	}
}
