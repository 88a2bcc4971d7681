// Package httpclient makes every HTTP request of the program: bounded in time and size,
// never redirected, recorded, and with failures explained.
package httpclient

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"
)

// DefaultTimeout is the time allowed for a request and its whole reply.
const DefaultTimeout = 20 * time.Second

const (
	maxHeaderBytes = 64 << 10
	mebibyte       = 1 << 20

	// A code is posted once, so it must not go down a connection that a server has dropped.
	idleConnTimeout = 30 * time.Second
)

// Client sends requests. Make one with New.
type Client struct {
	Transport http.RoundTripper
	Now       func() time.Time
	Timeout   time.Duration
	Trace     *Trace
}

// New returns a client that honours HTTPS_PROXY and NO_PROXY. Nil roots are the system's.
func New(roots *x509.CertPool) *Client {
	return &Client{
		Transport: &http.Transport{
			Proxy:                  proxyFor,
			OnProxyConnectResponse: checkProxyResponse,
			DialContext:            (&net.Dialer{}).DialContext,
			TLSClientConfig:        &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12},
			ForceAttemptHTTP2:      true,
			MaxResponseHeaderBytes: maxHeaderBytes,
			IdleConnTimeout:        idleConnTimeout,
		},
		Now:     wallClock,
		Timeout: DefaultTimeout,
		Trace:   &Trace{},
	}
}

// wallClock is time.Now without the monotonic reading, which stands still while a laptop sleeps.
func wallClock() time.Time {
	return time.Now().Round(0)
}

// Do sends req once. An error means that no whole reply came.
func (c *Client) Do(ctx context.Context, req Request) (Reply, error) {
	start := c.Now()
	reply, err := c.send(ctx, req)
	if req.OnReply != nil && reply.Status != 0 {
		req.OnReply(reply)
	}
	if err != nil {
		reply = Reply{}
		err = c.diagnoseFailure(ctx, req, err)
	}
	reply.At = c.Now()

	c.Trace.record(Entry{
		Request: req,
		Purpose: purposeOf(ctx),
		Reply:   reply,
		Took:    reply.At.Sub(start),
		Err:     err,
	})
	return reply, err
}

// send returns with an error whatever part of a reply came.
func (c *Client) send(ctx context.Context, req Request) (Reply, error) {
	if err := ctx.Err(); err != nil {
		return Reply{}, err
	}
	requestCtx, cancel := c.requestContext(ctx, req)
	defer cancel()

	httpReq, err := http.NewRequestWithContext(requestCtx, req.Method, req.URL, bytes.NewReader(req.Body))
	if err != nil {
		return Reply{}, err
	}
	httpReq.Header = req.Header.Clone()
	httpReq.Header.Set("User-Agent", "planday-connect")

	// Going to the transport directly is what keeps redirects from being followed.
	stopGrace := cancelAfterGrace(ctx, req.Grace, cancel)
	resp, err := c.Transport.RoundTrip(httpReq)
	stopGrace()
	if err != nil {
		return Reply{}, cmp.Or(context.Cause(requestCtx), err)
	}
	defer resp.Body.Close()

	body, err := readBody(req, resp)
	return Reply{Protocol: resp.Proto, Status: resp.StatusCode, Header: resp.Header, Body: body}, err
}

// IsLoopback reports whether host, with no port, can only mean this machine.
func IsLoopback(host string) bool {
	if ip := net.ParseIP(host); ip != nil {
		return ip.IsLoopback()
	}
	return strings.EqualFold(host, "localhost")
}

// IsLoopbackURL reports whether address is on this machine.
func IsLoopbackURL(address string) bool {
	u, err := url.Parse(address)
	return err == nil && IsLoopback(u.Hostname())
}
