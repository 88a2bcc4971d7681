package view

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

const (
	maxReplyShown = 200 << 10 // Bytes. A month of payroll is for the api command, not for scrolling.
	// redactedPastCut is read beyond what is shown, as a secret that the cut ran through would not be recognised.
	redactedPastCut = 64 << 10
)

// Reply is what came of a Request, ready to be shown.
type Reply struct {
	Request Request
	Status  int // Zero if none came.
	Err     error

	hidden, revealed string
	isCut            bool
}

// NewReply indents a body and hides its secrets. That takes a while for a large one.
func NewReply(request Request, reply httpclient.Reply, err error, trace *httpclient.Trace) Reply {
	body := indented(reply.Body)
	hidden := trace.Secrets.Text(firstBytes(body, maxReplyShown+redactedPastCut))
	return Reply{
		Request:  request,
		Status:   reply.Status,
		Err:      err,
		hidden:   firstBytes(hidden, maxReplyShown),
		revealed: strings.Clone(firstBytes(body, maxReplyShown)),
		isCut:    len(body) > maxReplyShown,
	}
}

// indented leaves alone what is no JSON, or so deeply nested that most of it would become spaces.
func indented(body []byte) string {
	if nestsDeeply(body) {
		return string(body)
	}
	var out bytes.Buffer
	if err := json.Indent(&out, body, "", "  "); err != nil {
		return string(body)
	}
	return out.String()
}

// nestsDeeply counts the brackets in strings too, which can only cost a reply its indentation.
func nestsDeeply(body []byte) bool {
	const maxDepth = 64
	var depth int
	for _, b := range body {
		switch b {
		case '{', '[':
			depth++
		case '}', ']':
			depth = max(depth-1, 0)
		}
		if depth > maxDepth {
			return true
		}
	}
	return false
}

func firstBytes(s string, limit int) string { return s[:min(len(s), limit)] }

// BodyRows returns the body, with its secrets hidden unless reveal is set.
func (r Reply) BodyRows(reveal bool) []theme.Row {
	body := r.hidden
	if reveal {
		body = r.revealed
	}
	switch {
	case r.Status == 0:
		return nil
	case strings.TrimSpace(body) == "":
		return []theme.Row{theme.Muted("The reply has no body.")}
	default:
		return []theme.Row{theme.JSON(body)}
	}
}

// Notes says what the reply shows about the granted scopes, or why the call failed.
func (r Reply) Notes(granted []string) []theme.Row {
	if r.Err != nil {
		return []theme.Row{theme.Paragraph("", r.failure(granted))}
	}

	var rows []theme.Row
	for _, field := range r.askedFields() {
		rows = append(rows, r.specialFieldNote(field, granted))
	}
	if r.isCut {
		cut := fmt.Sprintf("Only the first %d KiB are shown. The api command prints it all.", maxReplyShown>>10)
		rows = append(rows, theme.Paragraph(diagnose.Warn, cut))
	}
	return rows
}

func (r Reply) failure(granted []string) string {
	operation := r.Request.Operation
	if r.Status != http.StatusForbidden || len(granted) == 0 {
		failure := diagnose.From(r.Err)
		failure.Excerpt = "" // The whole body follows.
		return diagnose.Explain(failure).Brief()
	}

	if missing := operation.MissingScopes(granted); len(missing) > 0 {
		return "This call needs " + strings.Join(missing, " and ") + " (" + MissingBasis(operation, granted).Label() +
			"), which this token was not granted."
	}
	for _, field := range r.askedFields() {
		if !slices.Contains(granted, field.Scope) {
			return "special=" + field.Name + " needs " + field.Scope + ", which this token was not granted."
		}
	}
	return "No scope that this call is known to need is missing. It may need another, " +
		"or the administrator who authorized may lack the permission."
}

func (r Reply) askedFields() []planday.SpecialField {
	query, _ := url.ParseQuery(r.Request.query()) // It was encoded here.
	fields, _ := planday.AskedSpecialFields(query)
	return fields
}

func (r Reply) specialFieldNote(field planday.SpecialField, granted []string) theme.Row {
	isPresent := hasField(r.revealed, field)
	isGranted := slices.Contains(granted, field.Scope)
	switch {
	case len(granted) == 0 && isPresent: // The server did not say which scopes it granted.
		return theme.Paragraph(diagnose.Pass, field.Name+" is in the reply.")
	case len(granted) == 0:
		return theme.Paragraph(diagnose.Skip, field.Name+" is not in the reply. It needs "+field.Scope+".")
	case isPresent && isGranted:
		return theme.Paragraph(diagnose.Pass, field.Name+" is in the reply: "+field.Scope+" is granted.")
	case isPresent:
		return theme.Paragraph(diagnose.Warn, field.Name+" is in the reply, without "+field.Scope+".")
	case isGranted:
		return theme.Paragraph(diagnose.Skip, field.Name+" is not in the reply, though "+field.Scope+" is granted.")
	default:
		return theme.Paragraph(diagnose.Fail, field.Name+" is not in the reply: "+field.Scope+" was not granted.")
	}
}

// HasSpecialField reports whether a line of a reply names a field that has a scope of its own.
func HasSpecialField(line string) bool {
	return slices.ContainsFunc(planday.SpecialFields, func(field planday.SpecialField) bool {
		return hasField(line, field)
	})
}

func hasField(document string, field planday.SpecialField) bool {
	return strings.Contains(strings.ToLower(document), `"`+strings.ToLower(field.Name)+`":`)
}

// Headline returns the status and the call.
func (r Reply) Headline(trace *httpclient.Trace) theme.Row {
	call := CallLine(r.Request, trace)
	switch {
	case r.Status == 0:
		return theme.Heading(diagnose.Fail, "No reply to "+call)
	case r.Err != nil:
		return theme.Heading(diagnose.Fail, httpclient.StatusLine(r.Status)+"  "+call)
	default:
		return theme.Heading(diagnose.Pass, httpclient.StatusLine(r.Status)+"  "+call)
	}
}

// CallLine returns a request's method and target, without secrets and of a length that leaves room for more.
func CallLine(request Request, trace *httpclient.Trace) string {
	const maxLength = 130
	target := trace.Secrets.Value("url", request.Target())
	return request.Operation.Method + " " + text.Truncate(target, maxLength)
}
