package planday

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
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
	Login    string // The command that signs this connection in again.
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
			return reply, unsure(req.Method, err)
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
		return reply, unsure(req.Method, a.refusal(req.Method, path, reply))
	}
}

// relative returns target as a path under the API, and refuses one that leads elsewhere.
func (a API) relative(target string) (string, error) {
	if rest, ok := strings.CutPrefix(target, a.BaseURL+"/"); ok {
		target = "/" + rest
	}
	u, err := url.Parse(target)
	if err != nil || u.Scheme != "" || u.Host != "" || u.Path == "" {
		return "", diagnose.Usagef("%s is not a path on %s, and the token goes nowhere else", text.Quote(target), a.BaseURL).
			Then("give a path such as hr/v1.0/departments")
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

// unsure marks the failure of a write that may have been carried out all the same.
func unsure(method string, err error) error {
	d := diagnose.Of(err)
	midway := d.Kind == diagnose.Timeout || d.Kind == diagnose.Broken || d.Kind == diagnose.ServerError || d.Kind == diagnose.TooLarge
	unknown := diagnose.New(diagnose.WriteUnknown)
	switch {
	case method == http.MethodGet || method == http.MethodHead:
		return err
	case d.Kind == diagnose.Cancelled:
		return diagnose.Interrupted("the write may or may not have been carried out; " + unknown.Next)
	case !midway:
		return err
	}
	unknown.What = d.What + ": " + unknown.What
	return unknown
}

func (a API) refusal(method, path string, reply httpclient.Reply) error {
	d := ErrorFromReply(reply, a.Web.Trace.Secrets.Text)
	scope := LikelyScope(method, path)
	switch {
	case d.Kind == diagnose.APIUnauthorized && a.Login != "":
		d.Next = "sign in again with " + a.Login
	case d.Kind != diagnose.APIForbidden || scope == "":
	case len(Difference([]string{scope}, a.Granted)) > 0:
		d.Causes = []string{"this call needs " + scope + ", which this connection was not granted"}
	default:
		d.Causes = []string{scope + " is granted, so the call may need a second scope, or the administrator who authorized may lack the right"}
	}
	return d
}

// ErrorFromReply explains a failing reply from the API. Hide removes secrets from whatever is quoted.
func ErrorFromReply(reply httpclient.Reply, hide func(string) string) *diagnose.Diagnosis {
	var d *diagnose.Diagnosis
	switch status := reply.Status; {
	case status == http.StatusTooManyRequests:
		d = diagnose.New(diagnose.RateLimited)
		d.What += "; the limit resets in " + text.Duration(resetAfter(reply))
		return d
	case status == http.StatusNotFound:
		d = diagnose.New(diagnose.APINotFound)
	case reply.IsHTML() || status < 400 || status >= 500:
		return reply.Unexpected("the API", hide)
	case status == http.StatusUnauthorized:
		d = diagnose.New(diagnose.APIUnauthorized)
	case status == http.StatusForbidden:
		d = diagnose.New(diagnose.APIForbidden)
	default:
		d = diagnose.Newf(diagnose.APIRejected, "the API rejected the request (%s)", httpclient.StatusLine(status))
	}
	if summary := reply.Summary(hide); summary != "" {
		d.What += ": " + summary
	}
	return d
}
