package inspect

import (
	"cmp"
	"net/http"
	"strings"
	"unicode/utf8"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

const acceptedInputHint = "give a JWT, a token response, a callback URL or an authorize URL"

// UnreadableInput reports input that was not read at all.
func UnreadableInput(cause error) error {
	return diagnose.Newf("input", "the input was not read: %s", text.Safe(cause.Error())).
		WithHint("give one readable token, response or address, and nothing else")
}

// Read identifies and explains decoded input.
func Read(input string, expected Expected) (*Report, error) {
	if text.Trim(input) == "" {
		return nil, diagnose.Usagef("there is nothing to inspect").
			WithHint(acceptedInputHint + ", as an argument, in a file or on standard input")
	}

	// First of all: joining and parsing can part a secret from its name.
	secrets := cmp.Or(expected.Secrets, new(redact.Set))
	secrets.Learn(input)

	r := &Report{expected: expected, secrets: secrets}
	if err := r.read(input); err != nil {
		return nil, redactProblem(diagnose.From(err), secrets)
	}
	r.redactFindings()
	return r, nil
}

func (r *Report) read(input string) error {
	content := removeInvisible(input)
	reply, isHTTP := parseCurlOutput(content)
	if isHTTP {
		content = replyContent(reply)
	}

	r.Status = reply.Status
	if err := r.identify(content, 0); err != nil {
		return err
	}
	if isHTTP && !reply.OK() && r.statusSaysMore() {
		r.readFailedReply(reply)
	}
	if r.Kind == "" && !r.readWebPage(content) {
		return diagnose.Newf("input", "this is not a token, a response or an address that can be explained").
			WithHint(acceptedInputHint)
	}

	if !utf8.ValidString(content) {
		r.Checks.Addf("encoding", diagnose.Warn,
			"the input is in a legacy code page, not Unicode, so letters beyond ASCII are lost; save it as UTF-8")
	}
	return nil
}

// removeInvisible drops the characters that come along when text is copied from a web page.
func removeInvisible(s string) string {
	return strings.NewReplacer(
		"\u200b", "", // Zero-width space.
		"\u00ad", "", // Soft hyphen.
		"\ufeff", "", // Byte-order mark.
	).Replace(s)
}

// replyContent returns the part of a reply to explain: where it redirects to, or else its body.
func replyContent(reply httpclient.Reply) string {
	location := reply.Header.Get("Location")
	if reply.IsRedirect() && location != "" {
		return location
	}
	return string(reply.Body)
}

// statusSaysMore reports whether a failed reply's HTTP status explains it better than its body did.
func (r *Report) statusSaysMore() bool {
	switch r.Kind {
	case "", Opaque:
		return true
	case ErrorResponse:
		return r.Problem.Kind == diagnose.OtherOAuthError || r.Status >= http.StatusInternalServerError
	default:
		return false
	}
}

// readFailedReply explains a reply by its status, in place of what was made of its body.
func (r *Report) readFailedReply(reply httpclient.Reply) {
	r.Kind = ErrorResponse
	r.Problem = planday.ErrorFromReply(reply, r.secrets.Text)
	r.Checks = nil
}

// readWebPage explains content as a page that came in place of a response, and reports whether it is one.
func (r *Report) readWebPage(content string) bool {
	page := httpclient.Reply{Status: r.Status, Body: []byte(content)}
	if !page.IsHTML() {
		return false
	}
	r.Kind = ErrorResponse
	r.Problem = diagnose.New(diagnose.HTMLReply)
	r.Problem.Excerpt = page.Summary(r.secrets.Text)
	return true
}
