package view

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/ordered"
	"planday-connect/internal/protocol"
	"planday-connect/internal/theme"
)

var logSteps = map[inspect.StepKind]protocol.Step{
	inspect.AuthorizeStep:    protocol.Authorize,
	inspect.ErrorPageStep:    protocol.Authorize,
	inspect.CallbackStep:     protocol.Callback,
	inspect.TokenRequestStep: protocol.Exchange,
	inspect.RefreshStep:      protocol.Refresh,
	inspect.TokenReplyStep:   protocol.Tokens,
	inspect.RevocationStep:   protocol.Revoke,
	inspect.APICallStep:      protocol.Call,
}

// logDiagram draws the steps of a log or a HAR file. They keep the numbers by which their findings name each other.
func logDiagram(report, redacted *inspect.Report) *theme.Diagram {
	isMain := func(step inspect.Step) bool { return step.Number == report.MainStep }
	return &theme.Diagram{
		Lanes:  [3]string{"Browser", "Your app", "Planday"},
		Length: len(report.Steps),
		Start:  slices.IndexFunc(report.Steps, isMain),
		Arrow:  func(i int) theme.Arrow { return logArrow(redacted.Steps[i]) },
		Detail: func(i int, reveal bool) theme.Detail {
			if reveal {
				return logDetail(report.Steps[i], reveal)
			}
			return logDetail(redacted.Steps[i], reveal)
		},
	}
}

func logArrow(step inspect.Step) theme.Arrow {
	kind := logSteps[step.Kind]
	about := kind.Describe()
	arrow := theme.Arrow{
		Status: stepStatus(step),
		Number: step.Number,
		Name:   string(kind),
		From:   about.From,
		To:     about.To,
		Stroke: theme.Solid,
		Label:  strings.TrimSpace(step.Method + " " + urlOrEmpty(step.Address).Path),
	}
	var status string
	if step.Findings.Status != 0 {
		status = strconv.Itoa(step.Findings.Status)
	}

	switch {
	case step.Kind == inspect.ErrorPageStep:
		arrow.Name = "Error"
		arrow.From, arrow.To = protocol.Server, protocol.Browser
		arrow.Label = "an error page"
	case kind == protocol.Callback:
		arrow.Label = fieldNames(step.Findings.Fields, "code", "error", "state")
	case kind == protocol.Tokens:
		arrow.Label = logReplyLabel(status, step.Findings)
	default:
		arrow.Reply = status
	}
	arrow.Label = cmp.Or(arrow.Label, strings.ToLower(stepTitles[step.Kind]))
	return arrow
}

func fieldNames(fields ordered.Object, wanted ...string) string {
	return strings.Join(slices.DeleteFunc(wanted, func(name string) bool { return !fields.Has(name) }), ", ")
}

func logReplyLabel(status string, findings *inspect.Report) string {
	words := "tokens"
	if findings.Problem != nil {
		words = cmp.Or(findings.Fields.Get("error").Text(), "refused")
	}
	return strings.TrimPrefix(status+", "+words, ", ")
}

func logDetail(step inspect.Step, reveal bool) theme.Detail {
	kind := logSteps[step.Kind]
	place := fmt.Sprintf("Step %d of this input, at %s: %s", step.Number, stepPlace(step), step.Address)

	var rows []theme.Row
	if problem := step.Findings.Problem; problem != nil {
		rows = append(rows, theme.Check(diagnose.CheckOf("", diagnose.Fail, problem)))
	}
	checks := step.Findings.Checks
	faults := slices.Concat(checks.WithStatus(diagnose.Fail), checks.WithStatus(diagnose.Warn))
	rows = append(rows, theme.Checks(faults)...)
	if step.Findings.Problem == nil { // The sentence tells of a step that works.
		rows = slices.Insert(rows, 0, theme.Paragraph("", kind.Describe().Sentence))
	}

	nameOf := func(other protocol.Step) string { return string(other) }
	return theme.Detail{
		Rows:   append(rows, theme.Muted(strings.TrimSuffix(place, ": "))),
		Whole:  reveal,
		Groups: []theme.ParameterGroup{{Parameters: explainParameters(kind, step.Findings.Fields, nameOf)}},
	}
}
