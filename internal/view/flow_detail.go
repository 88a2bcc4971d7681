package view

import (
	"cmp"
	"fmt"
	"slices"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
	"planday-connect/internal/protocol"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

func (r flowRow) detail(trace *httpclient.Trace, reveal bool) theme.Detail {
	detail := theme.Detail{Rows: r.sentences(trace), Whole: reveal}
	if r.entry == nil || r.step == protocol.Consent {
		return detail
	}

	entry := *r.entry
	show := func(heading string, fields ordered.Object) theme.ParameterGroup {
		return theme.ParameterGroup{Heading: heading, Parameters: shownParameters(r.step, fields, trace, reveal)}
	}
	reply, _ := token.ParseReply(string(entry.Reply.Body)) // What cannot be read is in the raw reply.
	switch {
	case r.step.IsPreparation() && len(reply) > 0:
		document := trace.Secrets.Text(indented(entry.Reply.Body))
		detail.Rows = append(detail.Rows, theme.Row{}, theme.JSON(text.Truncate(document, maxDocumentShown)))
	case r.step == protocol.Tokens:
		detail.Groups = []theme.ParameterGroup{show("", reply)}
	case r.step == protocol.Exchange:
		detail.Groups = []theme.ParameterGroup{show("", sentFields(entry.Request))}
	default:
		detail.Groups = []theme.ParameterGroup{show("", sentFields(entry.Request))}
		if !entry.Request.Data && r.step != protocol.Portal {
			detail.Groups = append(detail.Groups, show("Reply: "+entry.Outcome(), reply))
		}
	}

	if r.isHeld {
		detail.Raw = trace.FormatRequest(entry.Request, reveal)
	} else {
		entry.Reply.Body = []byte(indented(entry.Reply.Body))
		detail.Raw = trace.Format(entry, reveal)
	}
	if !r.step.IsBrowsers() {
		detail.Curl = trace.Curl(entry, reveal)
	}
	return detail
}

// maxDocumentShown is in characters. A discovery document has some 2,000.
const maxDocumentShown = 8000

// sentences say what the step is for, and what went wrong with it.
func (r flowRow) sentences(trace *httpclient.Trace) []theme.Row {
	if r.step == earlierSignIn {
		return []theme.Row{theme.Paragraph("", "Steps 1 to 5 happened before this run, so only what follows is drawn.")}
	}

	rows := []theme.Row{theme.Paragraph("", r.step.Describe().Sentence)}
	switch {
	case r.problem != nil:
		return append(rows, theme.Heading(diagnose.Fail, "It stopped here: "+r.problem.What+"."))
	case r.entry == nil:
		return append(rows, theme.Muted("This has not happened."))
	case r.entry.Err != nil:
		return append(rows, theme.Paragraph(diagnose.Fail, text.Sentence(trace.Secrets.Text(r.entry.Err.Error()))))
	case r.entry.Purpose == connection.ProvingRevocation && !r.entry.Reply.OK() && r.status == diagnose.Pass:
		const proof = "The revoked token is tried once more. The refusal proves that it is dead."
		return []theme.Row{theme.Paragraph("", proof)}
	case r.step == protocol.Consent:
		return append(rows, theme.Muted("This program knows of it only from step 3."))
	case r.step == protocol.Call || r.step == protocol.Portal:
		return append(rows, theme.Paragraph(r.status, "Reply: "+r.entry.Outcome()))
	default:
		return rows
	}
}

// sentFields returns a request's parameters: the headers that the API asks for, the query and the form.
func sentFields(request httpclient.Request) ordered.Object {
	var fields ordered.Object
	for _, name := range []string{"Authorization", "X-ClientId"} {
		for _, value := range request.Header[name] {
			fields = append(fields, ordered.StringMember(name, value))
		}
	}
	query := ordered.ParseForm(urlOrEmpty(request.URL).RawQuery)
	form := ordered.ParseForm(string(request.Body))
	if i := slices.IndexFunc(form, func(field ordered.Member) bool { return field.Name == "grant_type" }); i > 0 {
		form = slices.Concat(form[i:i+1], form[:i], form[i+1:]) // It says what the rest is for.
	}
	return slices.Concat(fields, query, form)
}

func shownParameters(
	step protocol.Step, fields ordered.Object, trace *httpclient.Trace, reveal bool,
) []theme.Parameter {
	nameOf := func(other protocol.Step) string { return fmt.Sprint("step ", other.Describe().Number) }
	parameters := explainParameters(step, fields, nameOf)
	for i, parameter := range parameters {
		parameters[i].Value = trace.ShownValue(parameter.Name, parameter.Value, reveal)
		if !reveal {
			parameters[i].Name = trace.Secrets.Text(parameter.Name)
		}
	}
	return parameters
}

// explainParameters gives each field the step that it must match, or else its meaning. It hides nothing.
func explainParameters(step protocol.Step, fields ordered.Object, nameOf func(protocol.Step) string) []theme.Parameter {
	parameters := make([]theme.Parameter, len(fields))
	for i, field := range fields {
		note := protocol.FindParameter(field.Name).Brief
		if link, ok := step.LinkOf(field.Name); ok {
			note = link.Phrase + " " + nameOf(link.Other)
		}
		parameters[i] = theme.Parameter{Name: field.Name, Value: cmp.Or(field.Text(), string(field.Value)), Note: note}
	}
	return parameters
}
