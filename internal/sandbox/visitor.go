package sandbox

import (
	"context"
	"fmt"
	"html"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// Decision is what a visitor does on the consent page.
type Decision int

// The decisions.
const (
	Approve   Decision = iota
	UntickOne          // Approve all but the last API scope.
	Decline
)

// Visitor stands in for a person with a browser. It knows only what the sandbox's pages show.
type Visitor struct {
	// Transport defaults to one that uses no proxy.
	Transport http.RoundTripper
}

func (v Visitor) client(follow func(*url.URL) bool) *http.Client {
	transport := v.Transport
	if transport == nil {
		transport = &http.Transport{DisableKeepAlives: true}
	}
	return &http.Client{Transport: transport, Timeout: time.Minute, CheckRedirect: func(req *http.Request, via []*http.Request) error {
		if len(via) > 5 || !follow(req.URL) {
			return http.ErrUseLastResponse
		}
		return nil
	}}
}

// Consent opens an authorize URL, submits each form it is shown, and returns
// the address that the sandbox finally redirects to, without going there.
func (v Visitor) Consent(ctx context.Context, authorizeURL string, decision Decision) (string, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, authorizeURL, nil)
	if err != nil {
		return "", err
	}
	origin := req.URL
	client := v.client(func(u *url.URL) bool { return u.Host == origin.Host })
	for range 3 { // The picker, the consent page, and the way out.
		page, err := fetch(client, req)
		if err != nil {
			return "", err
		}
		if page.location != "" {
			return page.location, nil
		}
		action, fields := fill(page.body, decision)
		if action == "" {
			d := diagnose.New(diagnose.ErrorPage).WithHint("go back and correct it; against a real server, `planday-connect doctor` finds the cause")
			if reason := refusals[page.address.Query().Get("errorId")]; reason != "" {
				d.CertainCause = "the sandbox says: " + strings.TrimSuffix(reason, ".")
			}
			return "", d
		}
		req, err = http.NewRequestWithContext(ctx, http.MethodPost, origin.Scheme+"://"+origin.Host+action, strings.NewReader(fields.Encode()))
		if err != nil {
			return "", err
		}
		req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	return "", fmt.Errorf("%s kept showing forms", origin.Host)
}

// Open requests an address as a browser would, and returns the page.
func (v Visitor) Open(ctx context.Context, address string) (string, error) {
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return "", err
	}
	page, err := fetch(v.client(func(*url.URL) bool { return false }), req)
	return page.body, err
}

type fetched struct {
	address        *url.URL
	location, body string
}

func fetch(client *http.Client, req *http.Request) (fetched, error) {
	resp, err := client.Do(req)
	if err != nil {
		// The error's own text holds the address, and so perhaps a code.
		return fetched{}, diagnose.Newf(diagnose.Unreachable, "no page came from %s", req.URL.Host)
	}
	defer resp.Body.Close()
	body, err := io.ReadAll(io.LimitReader(resp.Body, text.MaxSize))
	return fetched{resp.Request.URL, resp.Header.Get("Location"), string(body)}, err
}

// fill returns where a page's form posts to, and its fields after the decision.
func fill(page string, decision Decision) (action string, fields url.Values) {
	form := regexp.MustCompile(`<form method="post" action="([^"]+)"`).FindStringSubmatch(page)
	if form == nil {
		return "", nil
	}
	fields = url.Values{"decision": {"approve"}}
	for _, input := range regexp.MustCompile(`<input type="(\w+)" name="(\w+)" value="([^"]*)"([^>]*)>`).FindAllStringSubmatch(page, -1) {
		if input[1] == "hidden" || input[4] == " checked" {
			fields.Add(input[2], html.UnescapeString(input[3]))
		}
	}
	switch api := planday.APIScopes(fields["scope"]); {
	case decision == Decline:
		fields.Set("decision", "decline")
	case decision == UntickOne && len(api) > 0:
		fields["scope"] = planday.Difference(fields["scope"], api[len(api)-1:])
	}
	return form[1], fields
}
