package httpclient

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"html"
	"net"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"sync"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

func proxyAnswer(_ context.Context, proxy *url.URL, _ *http.Request, resp *http.Response) error {
	if resp.StatusCode == http.StatusOK {
		return nil
	}
	return diagnose.Newf(diagnose.Proxy, "the proxy at %s answered %s", proxy.Host, StatusLine(resp.StatusCode))
}

// explain turns a transport error into a diagnosis.
func (c *Client) explain(ctx context.Context, req Request, err error) error {
	if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	}
	if known, ok := errors.AsType[*diagnose.Error](err); ok {
		return known
	}
	host := "the server"
	if u, parseErr := url.Parse(req.URL); parseErr == nil {
		host = text.Safe(u.Host)
	}
	reason := text.Safe(text.Truncate(c.Trace.Secrets.Text(err.Error()), 200))
	op, _ := errors.AsType[*net.OpError](err)
	switch {
	case op != nil && op.Op == "proxyconnect":
		return diagnose.Newf(diagnose.Proxy, "the proxy could not be reached (%s)", reason)
	case is[*net.DNSError](err):
		return diagnose.Newf(diagnose.DNS, "the name %s could not be looked up", host)
	case is[*tls.CertificateVerificationError](err), is[tls.RecordHeaderError](err), op != nil && op.Op == "remote error":
		return diagnose.Newf(diagnose.TLS, "no secure connection to %s could be made (%s)", host, reason)
	case errors.Is(err, context.DeadlineExceeded), op != nil && op.Timeout():
		return diagnose.Newf(diagnose.Timeout, "%s did not answer in time", host)
	case op != nil && op.Op == "dial":
		return diagnose.Newf(diagnose.Unreachable, "no connection to %s could be made (%s)", host, text.Safe(op.Err.Error()))
	}
	return diagnose.Newf(diagnose.Broken, "the connection to %s broke (%s)", host, reason)
}

func is[E error](err error) bool {
	var target E
	return errors.As(err, &target)
}

// StatusLine writes a status as "403 Forbidden".
func StatusLine(status int) string {
	return strings.TrimSpace(fmt.Sprintf("%d %s", status, http.StatusText(status)))
}

// IsHTML reports whether the reply is a web page.
func (r Reply) IsHTML() bool {
	return strings.HasPrefix(strings.TrimSpace(string(r.Body[:min(len(r.Body), 512)])), "<")
}

// Unexpected explains a reply from who that is neither the data asked for nor an OAuth error.
// Hide removes secrets from whatever is quoted.
func (r Reply) Unexpected(who string, hide func(string) string) *diagnose.Error {
	kind, what := diagnose.BadReply, who+" answered "+StatusLine(r.Status)
	switch {
	case r.Status == http.StatusTooManyRequests:
		kind = diagnose.RateLimited
	case r.Status == http.StatusProxyAuthRequired:
		kind = diagnose.Proxy
	case r.Status >= 500:
		kind = diagnose.ServerError
	case r.Status >= 300 && r.Status < 400:
		kind, what = diagnose.Redirected, what+", and redirects are not followed"
	case r.IsHTML():
		kind = diagnose.HTMLReply
	}
	if r.IsHTML() {
		what += " with a web page"
	}
	return &diagnose.Error{Kind: kind, Message: what, Excerpt: r.Summary(hide)}
}

var markup = sync.OnceValues(func() (title, tags *regexp.Regexp) {
	return regexp.MustCompile(`(?is)<title[^>]*>(.+?)</title>`), regexp.MustCompile(`(?is)<script.*?</script>|<style.*?</style>|<[^>]*>`)
})

// Summary quotes the gist of an error body: a page's title, or the message in
// any of the JSON shapes that Planday uses. It is empty if there is none.
func (r Reply) Summary(hide func(string) string) string {
	gist := hide(string(r.Body))
	if r.IsHTML() {
		title, tags := markup()
		if m := title.FindStringSubmatch(gist); m != nil {
			gist = m[1]
		}
		gist = html.UnescapeString(tags.ReplaceAllString(gist, " "))
	} else if object, _, err := token.ParseObject(gist); err == nil {
		inner, _, _ := token.ParseObject(string(object.Get("error").Value))
		gist = cmp.Or(inner.Get("message").Text(), object.Get("detail").Text(), object.Get("title").Text(),
			object.Get("message").Text(), object.Get("error").Text())
	}
	// Unescaping may have brought a secret back to a form that can be recognised.
	if gist = strings.Join(strings.Fields(hide(gist)), " "); gist == "" {
		return ""
	}
	return text.Quote(gist)
}
