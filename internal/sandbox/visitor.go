package sandbox

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

const (
	maxRedirects = 5
	maxPages     = 3 // The picker, the consent page, and the way out.
)

// Visitor stands in for a person with a browser. It knows only what the sandbox's pages show.
type Visitor struct {
	// Transport defaults to one that uses no proxy.
	Transport http.RoundTripper
	// Pages, if it is set, is Server.Pages of the sandbox, for a person on another device to visit instead.
	Pages http.Handler
	// Untick are the scopes that it unticks on the consent page.
	Untick []string
}

// Consent opens an authorize URL, submits each form it is shown, and returns
// the address that the sandbox finally redirects to, without going there.
func (v Visitor) Consent(ctx context.Context, authorizeURL string, decision Decision) (string, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, authorizeURL, nil)
	if err != nil {
		return "", err
	}
	origin := req.URL
	client := v.newClient(func(next *url.URL) bool { return next.Host == origin.Host })

	for range maxPages {
		page, err := fetchPage(client, req)
		if err != nil {
			return "", err
		}
		if page.location != "" {
			return page.location, nil
		}

		form, ok := findForm(page.body)
		if !ok {
			return "", errorPageFailure(page)
		}
		form.fields["scope"] = planday.Difference(form.fields["scope"], v.Untick)
		form.fillIn(decision)
		req, err = form.newRequest(ctx, origin)
		if err != nil {
			return "", err
		}
	}
	return "", fmt.Errorf("%s kept showing forms", origin.Host)
}

// Open requests an address as a browser would, and returns the page.
func (v Visitor) Open(ctx context.Context, address string) (string, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return "", err
	}
	client := v.newClient(func(*url.URL) bool { return false })
	page, err := fetchPage(client, req)
	return page.body, err
}

// newClient returns a client that follows only the redirects that shouldFollow allows.
func (v Visitor) newClient(shouldFollow func(next *url.URL) bool) *http.Client {
	transport := v.Transport
	if transport == nil {
		transport = &http.Transport{DisableKeepAlives: true}
	}

	return &http.Client{
		Transport: transport,
		Timeout:   time.Minute,
		CheckRedirect: func(req *http.Request, via []*http.Request) error {
			if len(via) > maxRedirects || !shouldFollow(req.URL) {
				return http.ErrUseLastResponse
			}
			return nil
		},
	}
}

type visitedPage struct {
	url      *url.URL
	location string // The redirect that was not followed, if any.
	body     string
}

func fetchPage(client *http.Client, req *http.Request) (visitedPage, error) {
	resp, err := client.Do(req)
	if err != nil {
		// The error's own text holds the address, and so perhaps a code.
		return visitedPage{}, diagnose.Newf(diagnose.Unreachable, "no page came from %s", req.URL.Host)
	}
	defer resp.Body.Close()

	body, err := io.ReadAll(io.LimitReader(resp.Body, text.MaxSize))
	page := visitedPage{
		url:      resp.Request.URL,
		location: resp.Header.Get("Location"),
		body:     string(body),
	}
	return page, err
}

func errorPageFailure(page visitedPage) error {
	err := diagnose.New(diagnose.ErrorPage).
		WithHint("go back and correct it; against a real server, `planday-connect doctor` finds the cause")

	reason := refusal(page.url.Query().Get("errorId"))
	if message, ok := refusalMessages[reason]; ok {
		err.CertainCause = "the sandbox says: " + strings.TrimSuffix(message, ".")
	}
	return err
}
