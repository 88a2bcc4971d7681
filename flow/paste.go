package flow

import (
	"context"
	"errors"
	"net/url"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/htmlpage"
	"planday-connect/internal/ordered"
	"planday-connect/internal/text"
)

// minCodeLength tells a bare code from a stray word. RFC 6749, section 10.10, asks
// for 128 bits, which no encoding fits into fewer characters.
const minCodeLength = 16

// The reasons for which a paste is refused before it is read as an answer.
var (
	errTooMany      = errors.New("earlier pastes are still being tried; paste it again in a moment")
	errEmptyPaste   = errors.New("it is empty")
	errAuthorizeURL = errors.New(
		"it is the sign-in address; open it and approve, then paste the address that the browser ends on")
	errNotAnAnswer = errors.New(
		"it is neither an address nor a code; copy the whole address that the browser ended on")
)

var errNoCode = errors.New("the server did not accept that paste as a code (invalid_grant); paste the whole address")

// Paste offers an answer that the user copied from a browser. An error says why it
// was not taken, and the attempt goes on waiting.
func (a *Attempt) Paste(pasted string) error {
	_, err := a.queuePaste(pasted, nil)
	return err
}

// PasteAndWait is Paste for someone who cannot see the terminal. Once the paste is taken,
// it waits for the attempt to end or pause, and returns the page that tells how.
func (a *Attempt) PasteAndWait(ctx context.Context, pasted string) (htmlpage.Page, error) {
	got, err := a.queuePaste(pasted, make(chan struct{}))
	if err != nil {
		return htmlpage.Page{}, err
	}
	return a.awaitPage(ctx, got)
}

func (a *Attempt) queuePaste(pasted string, noCode chan struct{}) (answer, error) {
	got, err := a.readPaste(pasted)
	got.pasted = true
	got.noCode = noCode
	if err == nil && !a.queueAnswer(got) {
		err = errTooMany
	}
	if err != nil {
		return answer{}, diagnose.Newf(diagnose.From(err).Kind, "that paste was not used: %s", err)
	}
	return got, nil
}

// readPaste takes a full address, its query or a bare code, as people copy them.
func (a *Attempt) readPaste(pasted string) (answer, error) {
	if len(pasted) > text.MaxSize {
		return answer{}, text.ErrTooLarge
	}
	// A terminal wraps a long address over lines, and a phone may show %20 as a space.
	joined := text.JoinWrapped(pasted)
	params := ordered.Query(joined)

	switch {
	case joined == "":
		return answer{}, errEmptyPaste
	case params.Get("response_type").Present():
		return answer{}, errAuthorizeURL
	case params.Get("errorId").Present():
		return answer{}, diagnose.New(diagnose.PastedErrorPage)
	case looksLikeAddress(joined):
		got, err := a.readAnswer(params)
		got.scopes = nil // Joining may have run them together.
		return got, err
	case !looksLikeCode(joined) || isSentence(pasted):
		return answer{}, errNotAnAnswer
	}
	return a.readBareCode(joined)
}

func (a *Attempt) readBareCode(code string) (answer, error) {
	if !a.request.usesPKCE() {
		return answer{}, diagnose.New(diagnose.PastedBareCode)
	}
	if a.client.sendsIssuer {
		return answer{}, errNoIssuer
	}
	// Copied from an address bar it is still percent-encoded, but a plus is a plus.
	if decoded, err := url.PathUnescape(code); err == nil {
		code = decoded
	}
	return answer{code: code, bareCode: true, query: "code=" + url.QueryEscape(code)}, nil
}

// looksLikeAddress is also true of a query alone. Equals signs at the end may be a code's padding.
func looksLikeAddress(s string) bool {
	return strings.Contains(s, "://") || strings.Contains(strings.TrimRight(s, "="), "=")
}

func looksLikeCode(s string) bool {
	return len(s) >= minCodeLength && text.IsAlphanumericOr(s, "-._~+/=%")
}

// isSentence reports whether s is several words on one line, which no wrapping explains.
func isSentence(s string) bool {
	return len(strings.FieldsFunc(s, text.IsBlank)) > 1 && !strings.Contains(s, "\n")
}
