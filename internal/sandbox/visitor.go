package sandbox

import (
	"context"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/identityserver"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

const maxRedirects = 5

// Decision is what a visitor does on the consent page.
type Decision int

// The decisions.
const (
	Approve   Decision = iota
	UntickOne          // Approve all but the last API scope.
	Decline
)

// Visitor stands in for a person with a browser.
type Visitor struct {
	// Transport defaults to one that uses no proxy.
	Transport http.RoundTripper
	// Pages, if it is set, is Server.Pages of the sandbox, for a person on another device to visit instead.
	Pages http.Handler
	// Untick are the scopes that it unticks on the consent page.
	Untick []string

	// Portal is the ID of the one that it chooses, or zero for the one that the picker suggests.
	Portal int64

	// Clock and Disconnect are those of the sandbox, for the demo's tour.
	Clock      *Clock
	Disconnect func()
}

// Consent opens an authorize URL, answers the consent page, and returns
// the address that the sandbox then redirects to, without going there.
func (v Visitor) Consent(ctx context.Context, authorizeURL string, decision Decision) (string, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, authorizeURL, nil)
	if err != nil {
		return "", err
	}
	origin := req.URL
	client := v.newClient(func(next *url.URL) bool { return next.Host == origin.Host })
	page, err := fetchPage(client, req)
	if err != nil {
		return "", err
	}
	if page.url.Path != loginPath {
		return page.callback()
	}

	form := v.consentForm(identityserver.Scopes(origin.Query().Get("scope")), decision)
	if v.Portal != 0 {
		form.Set("portal", strconv.FormatInt(v.Portal, 10))
	}
	form.Set("request", page.url.Query().Get("request"))
	address := origin.Scheme + "://" + origin.Host + consentPath
	req, err = http.NewRequestWithContext(ctx, http.MethodPost, address, strings.NewReader(form.Encode()))
	if err != nil {
		return "", err
	}
	req.Header.Set("Content-Type", identityserver.FormContentType)
	page, err = fetchPage(client, req)
	if err != nil {
		return "", err
	}
	return page.callback()
}

func (v Visitor) consentForm(scopes []string, decision Decision) url.Values {
	if decision == Decline {
		return url.Values{"decision": {"decline"}}
	}
	ticked := planday.Difference(scopes, v.Untick)
	if decision == UntickOne {
		ticked = withoutLastAPIScope(ticked)
	}
	return url.Values{"decision": {"approve"}, "scope": ticked}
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

// callback returns the address that the page sends the browser back to, or else the refusal that it shows.
func (page visitedPage) callback() (string, error) {
	if page.location != "" {
		return page.location, nil
	}
	err := diagnose.New(diagnose.ErrorPage).
		WithHint("go back and correct it; against a real server, `planday-connect doctor` finds the cause")

	reason := refusal(page.url.Query().Get("errorId"))
	if words, ok := refusalTexts[reason]; ok {
		err.CertainCause = "the sandbox says: " + strings.TrimSuffix(words.reason, ".")
	}
	return "", err
}
