// Package httpclient makes every HTTP request of the program: bounded in time and size,
// never redirected, recorded, and with failures explained.
package httpclient

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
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
			Proxy:                  http.ProxyFromEnvironment,
			OnProxyConnectResponse: proxyAnswer,
			DialContext:            (&net.Dialer{}).DialContext,
			TLSClientConfig:        &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12},
			ForceAttemptHTTP2:      true,
			MaxResponseHeaderBytes: 64 << 10,
			// A code is posted once, so it must not go down a connection that a server has dropped.
			IdleConnTimeout: 30 * time.Second,
		},
		Now:     WallClock,
		Timeout: 20 * time.Second,
		Trace:   &Trace{},
	}
}

// WallClock is time.Now without the monotonic reading, which stands still while a laptop sleeps.
func WallClock() time.Time { return time.Now().Round(0) }

// Roots returns the system's certificate authorities plus those in a PEM or DER file.
func Roots(path string) (*x509.CertPool, error) {
	pem, err := ReadPEM(path)
	if err != nil {
		return nil, err
	}
	roots, err := x509.SystemCertPool()
	if err != nil {
		roots = x509.NewCertPool()
	}
	if !roots.AppendCertsFromPEM(pem) {
		return nil, fmt.Errorf("%s holds no certificate", text.Quote(path))
	}
	return roots, nil
}

// Request is one call to make.
type Request struct {
	Method string
	URL    string
	Header http.Header
	Body   []byte
	Limit  int  // The most bytes of reply to accept; 1 MiB if zero.
	Data   bool // The bodies are a customer's data, and are kept out of the trace.
}

// Get returns a request for a JSON document.
func Get(address string) Request {
	return Request{Method: http.MethodGet, URL: address, Header: http.Header{"Accept": {"application/json"}}}
}

// Post returns a form post.
func Post(address string, form url.Values) Request {
	req := Get(address)
	req.Method, req.Body = http.MethodPost, []byte(form.Encode())
	req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	return req
}

// Reply is a whole answer, whatever its status.
type Reply struct {
	Status int
	Header http.Header
	Body   []byte
	At     time.Time
}

// OK reports whether the status is a success.
func (r Reply) OK() bool { return r.Status >= 200 && r.Status < 300 }

// ClockOffset returns how far the server's clock is ahead of this machine's.
func (r Reply) ClockOffset() (time.Duration, bool) {
	date, err := http.ParseTime(r.Header.Get("Date"))
	if err != nil {
		return 0, false
	}
	return date.Sub(r.At.Truncate(time.Second)), true
}

// Do sends req once. An error means that no whole reply came.
func (c *Client) Do(ctx context.Context, req Request) (Reply, error) {
	start := c.Now()
	reply, err := c.send(ctx, req)
	if err != nil {
		err = c.explain(ctx, req, err)
	}
	reply.At = c.Now()
	c.Trace.record(Entry{Request: req, Reply: reply, Took: reply.At.Sub(start), Err: err})
	return reply, err
}

func (c *Client) send(ctx context.Context, req Request) (Reply, error) {
	ctx, cancel := context.WithTimeout(ctx, c.Timeout)
	defer cancel()
	out, err := http.NewRequestWithContext(ctx, req.Method, req.URL, bytes.NewReader(req.Body))
	if err != nil {
		return Reply{}, err
	}
	out.Header = req.Header.Clone()
	out.Header.Set("User-Agent", "planday-connect")
	// Going to the transport directly is what keeps redirects from being followed.
	resp, err := c.Transport.RoundTrip(out)
	if err != nil {
		return Reply{}, err
	}
	defer resp.Body.Close()
	limit := cmp.Or(req.Limit, text.MaxSize)
	body, err := io.ReadAll(io.LimitReader(resp.Body, int64(limit)+1))
	if err != nil {
		return Reply{}, err
	}
	if len(body) > limit {
		return Reply{}, diagnose.Newf(diagnose.TooLarge, "the reply from %s is larger than %d MiB", out.URL.Host, limit>>20)
	}
	return Reply{Status: resp.StatusCode, Header: resp.Header, Body: body}, nil
}

// IsLoopback reports whether host, with no port, can only mean this machine.
func IsLoopback(host string) bool {
	if ip := net.ParseIP(host); ip != nil {
		return ip.IsLoopback()
	}
	return strings.EqualFold(host, "localhost")
}
