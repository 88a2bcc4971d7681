// Package apiclient calls Planday's API: it sends requests, waits out rate limits and outages, and pages lists.
package apiclient

import (
	"cmp"
	"context"
	"maps"
	"net/http"
	"time"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/protocol"
)

// maxReplyBytes is large because a month of payroll can pass the 1 MiB that bounds other replies.
const maxReplyBytes = 64 << 20

// Client calls Planday's API for one connection.
type Client struct {
	Web      *httpclient.Client
	BaseURL  string
	ClientID string
	Granted  []string
	Profile  string // The saved connection, which failures name. It may be empty.
	// Token returns an access token other than rejected, which is empty on the first try.
	// Returning rejected again means that there is no other.
	Token func(ctx context.Context, rejected string) (string, error)
	// Header is added to each request. It may replace the App ID and the media types.
	Header http.Header
	// Timeout is the time allowed for each request, or zero for Web's own.
	Timeout time.Duration
	// RetryPause is the first pause before a read is retried after an outage. Zero turns these retries off.
	RetryPause time.Duration
	// MaxWait is how long one call may wait out rate limits and outages in all.
	MaxWait time.Duration
	// Notify is called before each such wait, and when a list has smaller pages or fewer rows than expected.
	Notify func(Notice)
	// Limiter, if it is set, paces every request.
	Limiter *Limiter
}

// Call sends one request. It refreshes once on 401 and waits out 429, both of which
// mean that nothing was done. After any other failure only a read may be repeated.
// A failing status is returned as an error together with the reply.
func (c Client) Call(ctx context.Context, method, path string, body []byte) (httpclient.Reply, error) {
	return c.do(ctx, httpclient.Request{
		Method: method,
		URL:    path,
		Body:   body,
		Limit:  maxReplyBytes,
		Data:   true,
	})
}

// do is Call for a request that is already built. Its URL may be just a path.
func (c Client) do(ctx context.Context, req httpclient.Request) (httpclient.Reply, error) {
	path, err := c.relativePath(req.URL)
	if err != nil {
		return httpclient.Reply{}, err
	}
	req.URL = c.BaseURL + path
	req.Timeout = c.Timeout

	reply, err := c.sendWithRetries(ctx, req)
	if err != nil {
		return reply, err
	}
	if !reply.OK() {
		return reply, markUnknownWrite(req.Method, c.callError(req.Method, path, reply))
	}
	return reply, nil
}

// send makes a single attempt. Any status counts as success.
func (c Client) send(ctx context.Context, req httpclient.Request, accessToken string) (httpclient.Reply, error) {
	req.Step = cmp.Or(req.Step, protocol.Call)
	req.Header = http.Header{
		"Authorization": {"Bearer " + accessToken},
		"X-ClientId":    {c.ClientID}, // Planday's spelling, which Header.Set would change.
		"Accept":        {"application/json"},
	}
	if req.Body != nil {
		req.Header.Set("Content-Type", "application/json")
	}

	if c.Header.Get("X-ClientId") != "" {
		delete(req.Header, "X-ClientId") // The given one has Go's spelling.
	}
	maps.Copy(req.Header, c.Header)

	if c.Limiter != nil {
		if err := c.Limiter.Wait(ctx); err != nil {
			return httpclient.Reply{}, err
		}
		defer c.Limiter.Done()
	}
	reply, err := c.Web.Do(ctx, req)
	if err != nil {
		return reply, markUnknownWrite(req.Method, err)
	}
	if c.Limiter != nil {
		c.Limiter.observe(reply)
	}
	return reply, nil
}
