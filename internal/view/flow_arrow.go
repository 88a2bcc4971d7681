package view

import (
	"fmt"
	"strconv"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/protocol"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

const (
	notSeen = "; not seen from here"
	noReply = "---" // In place of a status.
)

func (r flowRow) arrow(trace *httpclient.Trace) theme.Arrow {
	about := r.step.Describe()
	arrow := theme.Arrow{Status: r.status, Number: about.Number, Name: string(r.step), From: about.From, To: about.To}
	switch {
	case r.step == earlierSignIn:
		arrow.To = protocol.Server
		arrow.Stroke = theme.Unseen
		arrow.Label = "made earlier" + notSeen
	case r.entry == nil:
	case r.step == protocol.Consent:
		arrow.Stroke = theme.Unseen
		arrow.Label = consentLabel(r.entry) + notSeen
	case r.step == protocol.Callback:
		arrow.Stroke = theme.Solid
		arrow.Label = callbackLabel(r.entry)
	case r.step == protocol.Tokens:
		arrow.Stroke = theme.Solid
		arrow.Label = replyLabel(trace, r.entry)
	default:
		r.describeRequest(&arrow, trace)
	}
	return arrow
}

func (r flowRow) describeRequest(arrow *theme.Arrow, trace *httpclient.Trace) {
	entry := r.entry
	arrow.Stroke = theme.Solid
	arrow.Label = entry.Request.Method + " " + trace.Secrets.Value("path", urlOrEmpty(entry.Request.URL).Path)
	if r.step.IsPreparation() || r.status == "" {
		arrow.Stroke = theme.Quiet
	}
	if (r.step == protocol.Refresh || r.step == protocol.Call) && entry.Purpose != "" {
		arrow.Name += ", " + entry.Purpose
	}

	hasOwnReplyRow := r.step == protocol.Exchange
	switch {
	case entry.Err != nil:
		arrow.Reply = noReply
	case entry.Reply.Status != 0 && !hasOwnReplyRow:
		arrow.Reply = strconv.Itoa(entry.Reply.Status)
		arrow.Took = took(entry)
	}
}

func took(entry *httpclient.Entry) string { return fmt.Sprintf("%d ms", entry.Took.Milliseconds()) }

func consentLabel(callback *httpclient.Entry) string {
	switch refusalIn(callback) {
	case "":
		return "approved"
	case "access_denied":
		return "declined"
	default:
		return "refused"
	}
}

func callbackLabel(callback *httpclient.Entry) string {
	carried := "code"
	if refusalIn(callback) != "" {
		carried = "error"
	}
	if callback.Purpose == httpclient.Pasted {
		return carried + ", pasted"
	}
	return carried + ", state"
}

func replyLabel(trace *httpclient.Trace, entry *httpclient.Entry) string {
	fields, _ := token.ParseReply(string(entry.Reply.Body)) // What cannot be read has no error code.
	if code := fields.Get("error").Text(); code != "" {
		return fmt.Sprintf("%d, %s", entry.Reply.Status, trace.Secrets.Text(code))
	}
	return fmt.Sprintf("%d, %s", entry.Reply.Status, took(entry))
}

// FlowLines returns a line for each arrow of a diagram.
func FlowLines(d *theme.Diagram) []theme.Row {
	rows := make([]theme.Row, d.Length)
	for i := range rows {
		rows[i] = arrowLine(d, d.Arrow(i))
	}
	return rows
}

// ExplainedFlowLines is FlowLines with each numbered step's sentence and parameters.
func ExplainedFlowLines(d *theme.Diagram, reveal bool) []theme.Row {
	var sections [][]theme.Row
	for i := range d.Length {
		if d.Arrow(i).Number > 0 {
			sections = append(sections, StepLines(d, i, reveal))
		}
	}
	return joinSections(sections...)
}

func arrowLine(d *theme.Diagram, arrow theme.Arrow) theme.Row {
	line := arrow.Name
	if arrow.Number > 0 {
		line = fmt.Sprintf("Step %d, %s", arrow.Number, arrow.Name)
	}
	switch arrow.Stroke {
	case theme.NoStroke:
		line += ": not yet"
	case theme.Unseen:
		line += ": " + arrow.Label
	case theme.Solid, theme.Quiet:
		line += fmt.Sprintf(": %s to %s, %s", d.Lanes[arrow.From], d.Lanes[arrow.To], arrow.Label)
	}
	switch {
	case arrow.Status == "" && arrow.Stroke != theme.NoStroke:
		line += ", not sent yet"
	case arrow.Reply == noReply:
		line += ", with no reply"
	case arrow.Reply != "":
		line += ", answered " + arrow.Reply
	}
	return theme.Paragraph(arrow.Status, line)
}

// StepLines returns one arrow with its sentence and its parameters, as plain lines.
func StepLines(d *theme.Diagram, index int, reveal bool) []theme.Row {
	detail := d.Detail(index, reveal)
	rows := append([]theme.Row{arrowLine(d, d.Arrow(index))}, detail.Rows...)
	for _, group := range detail.Groups {
		for _, parameter := range group.Parameters {
			value := parameter.Value
			if parameter.Note != "" {
				value += "  (" + parameter.Note + ")"
			}
			rows = append(rows, theme.Field(parameter.Name, value))
		}
	}
	return rows
}
