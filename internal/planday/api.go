package planday

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

const (
	maxReply   = 64 << 20 // A month of payroll can pass the 1 MiB that bounds other replies.
	maxRetries = 5
)

// API calls Planday's API for one connection.
type API struct {
	Web      *httpclient.Client
	BaseURL  string
	ClientID string
	Granted  []string
	Profile  string // The saved connection, which failures name. It may be empty.
	// Token returns an access token other than rejected, which is empty on the first try.
	// Returning rejected again means that there is no other.
	Token func(ctx context.Context, rejected string) (string, error)
	// MaxWait is how long one call may wait out rate limits in all.
	MaxWait time.Duration
	// OnWait is told before each such wait.
	OnWait func(notice string)
}

// Call sends one request. It refreshes once on 401 and waits out 429, both of which
// mean that nothing was done; no other request is repeated. A failing status is
// returned as an error together with the reply.
func (a API) Call(ctx context.Context, method, path string, body []byte) (httpclient.Reply, error) {
	return a.call(ctx, httpclient.Request{Method: method, URL: path, Body: body, Limit: maxReply, Data: true})
}

func (a API) call(ctx context.Context, req httpclient.Request) (httpclient.Reply, error) {
	path, err := a.relative(req.URL)
	if err != nil {
		return httpclient.Reply{}, err
	}
	req.URL = a.BaseURL + path
	access, err := a.Token(ctx, "")
	if err != nil {
		return httpclient.Reply{}, err
	}
	var refreshed bool
	var waited time.Duration
	for retries := 0; ; retries++ {
		req.Header = http.Header{"Authorization": {"Bearer " + access}, "X-ClientId": {a.ClientID}, "Accept": {"application/json"}}
		if req.Body != nil {
			req.Header.Set("Content-Type", "application/json")
		}
		reply, err := a.Web.Do(ctx, req)
		switch wait := resetAfter(reply); {
		case err != nil:
			return reply, markUnknownWrite(req.Method, err)
		case reply.OK():
			return reply, nil
		case reply.Status == http.StatusUnauthorized && !refreshed:
			rejected := access
			if access, err = a.Token(ctx, rejected); err != nil {
				return httpclient.Reply{}, err
			}
			if refreshed = true; access != rejected {
				continue
			}
		case reply.Status == http.StatusTooManyRequests && retries < maxRetries && waited+wait <= a.MaxWait:
			a.OnWait(fmt.Sprintf("rate limited (429): waiting %s, as x-ratelimit-reset asks", text.Duration(wait)))
			if err := sleep(ctx, wait); err != nil {
				return reply, err
			}
			waited += wait
			continue
		}
		return reply, markUnknownWrite(req.Method, a.callError(req.Method, path, reply))
	}
}

// relative returns target as a path under the API, and refuses one that leads elsewhere.
func (a API) relative(target string) (string, error) {
	if rest, ok := strings.CutPrefix(target, a.BaseURL+"/"); ok {
		target = "/" + rest
	}
	u, err := url.Parse(target)
	if err != nil || u.Scheme != "" || u.Host != "" || u.Path == "" {
		return "", diagnose.Newf(diagnose.NotAnAPIPath, "%s is not a path on %s, and the token goes nowhere else", text.Quote(target), a.BaseURL)
	}
	u.Path, u.Fragment = "/"+strings.TrimPrefix(u.Path, "/"), ""
	if u.RawPath != "" {
		u.RawPath = "/" + strings.TrimPrefix(u.RawPath, "/")
	}
	u.RawQuery = strings.ReplaceAll(u.RawQuery, " ", "%20")
	return u.String(), nil
}

func resetAfter(reply httpclient.Reply) time.Duration {
	for _, header := range []string{"X-Ratelimit-Reset", "Retry-After"} {
		if seconds, err := strconv.ParseFloat(strings.TrimSpace(reply.Header.Get(header)), 64); err == nil && seconds >= 0 {
			return time.Duration(min(seconds, 1e9) * float64(time.Second))
		}
	}
	return time.Second
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}

// markUnknownWrite marks the failure of a write that may have been carried out all the same.
func markUnknownWrite(method string, err error) error {
	if method == http.MethodGet || method == http.MethodHead {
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
func (a API) callError(method, path string, reply httpclient.Reply) error {
	err := ErrorFromReply(reply, a.Web.Trace.Secrets.Text)
	err.Profile = a.Profile
	if err.Kind == diagnose.APIForbidden {
		err.Scope = LikelyScope(method, path)
		err.ScopeGranted = slices.Contains(a.Granted, err.Scope)
	}
	return err
}

// ErrorFromReply returns the failure that a reply from the API reports.
// Redact removes secrets from whatever is quoted.
func ErrorFromReply(reply httpclient.Reply, redact func(string) string) *diagnose.Error {
	var err *diagnose.Error
	switch status := reply.Status; {
	case status == http.StatusTooManyRequests:
		wait := text.Duration(resetAfter(reply))
		return diagnose.Newf(diagnose.RateLimited, "too many requests (429); the limit resets in %s", wait)
	case status == http.StatusNotFound:
		err = diagnose.New(diagnose.APINotFound)
	case reply.IsHTML() || status < 400 || status >= 500:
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
