package flow

import (
	"crypto/subtle"
	"errors"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// shortestCode tells a bare code from a stray word. RFC 6749, section 10.10, asks
// for 128 bits, which no encoding fits into fewer characters.
const shortestCode = 16

// answer is the server's reply to this attempt's authorize request.
type answer struct {
	code    string
	scopes  []string
	refusal error // Set instead of code.
	bare    bool  // A code pasted alone, which may turn out to be no code at all.
}

var (
	errNoAnswer    = errors.New("it holds neither a code nor an error; copy the whole address that the browser ended on")
	errNoState     = errors.New("it has no state, so it cannot be tied to this sign-in; copy the whole address")
	errOtherState  = errors.New("its state belongs to another sign-in, probably an old tab; use the address shown now")
	errOtherIssuer = errors.New("it comes from another server than the one this sign-in went to")
	errRepeated    = errors.New("it repeats a parameter; use one address, once")
)

// readAnswer checks the state before it believes anything else in params.
func (a *Attempt) readAnswer(params token.Object) (answer, error) {
	get := func(name string) string { return params.Get(name).Text() }
	var seen []string
	for _, p := range params {
		if (p.Name == "code" || p.Name == "state") && slices.Contains(seen, p.Name) {
			return answer{}, errRepeated
		}
		seen = append(seen, p.Name)
	}
	switch {
	case get("code") == "" && get("error") == "":
		return answer{}, errNoAnswer
	case get("state") == "":
		return answer{}, errNoState
	case !equal(get("state"), a.request.state):
		return answer{}, errOtherState
	case get("iss") != "" && get("iss") != a.client.Endpoints.Issuer: // RFC 9207.
		return answer{}, errOtherIssuer
	}
	a.client.Web.Trace.Secrets.Add(get("code"))
	if get("error") != "" {
		return answer{refusal: diagnose.OAuth(diagnose.Authorize, a.client.hide(get("error")), a.client.hide(get("error_description")))}, nil
	}
	return answer{code: get("code"), scopes: params.Get("scope").Words()}, nil
}

// readPaste takes a full address, its query or a bare code, as people copy them.
func (a *Attempt) readPaste(pasted string) (answer, error) {
	if len(pasted) > text.MaxSize {
		return answer{}, text.ErrTooLarge
	}
	// A terminal wraps a long address over lines, and a phone may show %20 as a space.
	words := strings.FieldsFunc(pasted, text.IsBlank)
	joined := text.JoinWrapped(pasted)
	params := token.Query(joined)
	switch {
	case joined == "":
		return answer{}, errors.New("it is empty")
	case params.Get("response_type").Present():
		return answer{}, errors.New("it is the address to open; approve there, then paste the address that the browser ends on")
	case params.Get("errorId").Present():
		return answer{}, diagnose.New(diagnose.PastedErrorPage)
	case strings.Contains(joined, "://") || strings.Contains(strings.TrimRight(joined, "="), "="):
		got, err := a.readAnswer(params)
		got.scopes = nil // Unwrapping may have run them together.
		return got, err
	case len(joined) < shortestCode || !text.IsAlphanumericOr(joined, "-._~+/=%") || len(words) > 1 && !strings.Contains(pasted, "\n"):
		return answer{}, errors.New("it is neither an address nor a code; copy the whole address that the browser ended on")
	case a.request.verifier == "":
		return answer{}, diagnose.New(diagnose.PastedBareCode)
	}
	// Copied from an address bar it is still percent-encoded, but a plus is a plus.
	code := token.ParseForm("code=" + strings.ReplaceAll(joined, "+", "%2B")).Get("code").Text()
	return answer{code: code, bare: true}, nil
}

// Paste offers an answer that the user copied from a browser. An error says why it
// was not taken, and the attempt goes on waiting.
func (a *Attempt) Paste(pasted string) error {
	got, err := a.readPaste(pasted)
	if err != nil {
		refusal := diagnose.From(err)
		return diagnose.Newf(refusal.Kind, "that paste was not used: %s", refusal)
	}
	a.deliver(got)
	return nil
}

func equal(a, b string) bool { return subtle.ConstantTimeCompare([]byte(a), []byte(b)) == 1 }
