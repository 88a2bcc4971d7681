package flow

import (
	"crypto/subtle"
	"errors"
	"net/url"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
	"planday-connect/internal/protocol"
)

// answer is the server's reply to this attempt's authorize request.
type answer struct {
	code     string
	scopes   []string
	refusal  error // Set instead of code.
	bareCode bool  // A code pasted alone, which may turn out to be no code at all.

	query  string // All its parameters, for the trace.
	pasted bool

	noCode chan struct{} // Closed if the server refuses a bare code. Nil unless someone waits to hear that.
}

// The reasons for which a callback or a paste is not taken as the answer.
var (
	errNoAnswer = errors.New(
		"it holds neither a code nor an error; copy the whole address that the browser ended on")
	errNoState     = errors.New("it has no state, so it cannot be tied to this sign-in; copy the whole address")
	errOtherState  = errors.New("its state belongs to another sign-in, probably an old tab; use the address shown now")
	errOtherIssuer = errors.New("it comes from a different server than this sign-in uses; use the address shown now")
	errNoIssuer    = errors.New("it lacks the iss parameter, which this server always sends; copy the whole address")
	errRepeated    = errors.New("it repeats a parameter; copy the address again, and paste it only once")
)

// readAnswer checks the state before it believes anything else in params.
func (a *Attempt) readAnswer(params ordered.Object) (answer, error) {
	code := params.Get("code").Text()
	errorCode := params.Get("error").Text()
	state := params.Get("state").Text()
	issuer := params.Get("iss").Text()

	switch {
	case isRepeated(params, "code") || isRepeated(params, "state"):
		return answer{}, errRepeated
	case code == "" && errorCode == "":
		return answer{}, errNoAnswer
	case state == "":
		return answer{}, errNoState
	case !constantTimeEqual(state, a.request.state):
		return answer{}, errOtherState
	case issuer == "" && a.client.sendsIssuer: // RFC 9207, section 2.4.
		return answer{}, errNoIssuer
	case issuer != "" && issuer != a.client.Endpoints.Issuer:
		return answer{}, errOtherIssuer
	}

	a.client.Web.Trace.Secrets.Add(code)
	if errorCode != "" {
		return answer{refusal: a.client.oauthError(diagnose.Authorize, params), query: encodeQuery(params)}, nil
	}
	return answer{code: code, scopes: params.Get("scope").Words(), query: encodeQuery(params)}, nil
}

// isSameAs reports whether two answers are one, however each of them came.
func (got answer) isSameAs(other answer) bool {
	if got.refusal != nil {
		return got.query == other.query
	}
	return constantTimeEqual(got.code, other.code)
}

// encodeQuery keeps the order of the parameters, which url.Values does not.
func encodeQuery(params ordered.Object) string {
	pairs := make([]string, len(params))
	for i, param := range params {
		pairs[i] = url.QueryEscape(param.Name) + "=" + url.QueryEscape(param.Text())
	}
	return strings.Join(pairs, "&")
}

// recordAnswer puts the callback in the trace.
func (a *Attempt) recordAnswer(got answer) {
	var purpose string
	if got.pasted {
		purpose = httpclient.Pasted
	}
	page, _, _ := strings.Cut(a.request.redirectURI, "?") // The answer repeats any query that it has.
	a.client.Web.Trace.RecordBrowser(protocol.Callback, page+"?"+got.query, purpose, a.client.Web.Now())
}

func isRepeated(params ordered.Object, name string) bool {
	count := 0
	for _, param := range params {
		if param.Name == name {
			count++
		}
	}
	return count > 1
}

func constantTimeEqual(a, b string) bool {
	return subtle.ConstantTimeCompare([]byte(a), []byte(b)) == 1
}
