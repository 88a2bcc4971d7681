package apiclient

import (
	"net/http"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// rateLimitError is the cause of a token request's failure with 429.
type rateLimitError struct{ wait wait }

func (rateLimitError) Error() string { return "too many requests (429)" }

// WithRateLimitWait adds to the failure of a token request the wait that its 429 asks for.
// A Client whose Token fails in that way waits, and asks again.
func WithRateLimitWait(err error, reply httpclient.Reply) error {
	failure := diagnose.From(err)
	failure.Err = rateLimitError{wait: rateLimitWait(reply)}
	return failure
}

// markUnknownWrite marks the failure of a write that may have been carried out all the same.
func markUnknownWrite(method string, err error) error {
	if isRead(method) {
		return err
	}
	switch diagnose.From(err).Kind {
	case diagnose.Cancelled:
		return &diagnose.Error{Kind: diagnose.WriteInterrupted, Err: err}
	case diagnose.Timeout, diagnose.Broken, diagnose.ServerError, diagnose.TooLarge:
		return &diagnose.Error{Kind: diagnose.WriteUnknown, Err: err}
	default:
		return err
	}
}

// callError adds what is known about the connection and the call to a failing reply.
func (c Client) callError(method, path string, reply httpclient.Reply) *diagnose.Error {
	err := ErrorFromReply(reply, c.Web.Trace.Secrets.Text)
	err.Profile = c.Profile
	if err.Kind == diagnose.APIUnauthorized {
		err = err.With(diagnose.SentAccessToken, c.clientIDFact())
	}
	if err.Kind == diagnose.APIForbidden || isRefusal(err) {
		err.Call = planday.FactsAbout(planday.NewCall(method, path), reply.Status)
	}
	return WithGranted(err, c.Granted)
}

func (c Client) clientIDFact() diagnose.Fact {
	if given := c.Header.Get("X-ClientId"); given != "" && !strings.EqualFold(given, c.ClientID) {
		return diagnose.OtherClientID
	}
	return diagnose.SameClientID
}

// WithGranted adds to the failure of a call the scopes that its connection has.
func WithGranted(err error, granted []string) *diagnose.Error {
	failure := diagnose.From(err)
	if failure.Call != nil {
		facts := *failure.Call
		facts.Granted = granted
		failure.Call = &facts
	}
	return failure
}

// ErrorFromReply returns the failure that a reply from the API reports.
// Redact removes secrets from whatever is quoted.
func ErrorFromReply(reply httpclient.Reply, redact func(string) string) *diagnose.Error {
	status := reply.Status
	isClientError := status >= http.StatusBadRequest && status < http.StatusInternalServerError
	namesWait := reply.Header.Get("X-Ratelimit-Reset") != "" || reply.Header.Get("Retry-After") != ""

	var err *diagnose.Error
	switch {
	case status == http.StatusTooManyRequests && !namesWait:
		return diagnose.Newf(diagnose.RateLimited, "too many requests (429)")
	case status == http.StatusTooManyRequests:
		wait := text.Duration(rateLimitWait(reply).length)
		return diagnose.Newf(diagnose.RateLimited, "too many requests (429); the limit resets in %s", wait)
	case status == http.StatusNotFound:
		err = diagnose.New(diagnose.APINotFound)
	case reply.IsHTML(), !isClientError, status == http.StatusProxyAuthRequired:
		return reply.Unexpected("the API", redact)
	case status == http.StatusUnauthorized:
		err = diagnose.New(diagnose.APIUnauthorized)
	case status == http.StatusForbidden:
		err = diagnose.New(diagnose.APIForbidden)
	default:
		err = diagnose.Newf(diagnose.APIRejected, "the API rejected the request (%s)", httpclient.StatusLine(status))
	}
	err.Excerpt = reply.Summary(redact)
	return err
}
