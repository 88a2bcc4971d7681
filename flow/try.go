package flow

import (
	"context"
	"net/url"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/protocol"
)

// Each function here tests one part of a sign-in for doctor. None of them can start a sign-in.

// AuthorizeURL returns an address like the one a sign-in would show, for trying the
// server out. The scopes go out as given, and no answer to it can be redeemed.
func (c *Client) AuthorizeURL(redirectURI string, scopes []string, minimal bool) (string, error) {
	r, err := c.newRequest(redirectURI, scopes, minimal)
	if err != nil {
		return "", err
	}
	return c.authorizeURL(r), nil
}

// TryRoute binds the addresses that a sign-in would listen on, and then releases them.
func (c *Client) TryRoute(o Options) (Route, error) {
	redirect, err := url.Parse(o.RedirectURI)
	if err != nil {
		return Route{}, err
	}
	a := &Attempt{client: c}
	defer a.stopListening()
	err = a.listen(redirect, o)
	return a.Route, err
}

// TryApp posts a code that was never issued. The error tells whether the
// server refused the app or, knowing the app, only the code.
func (c *Client) TryApp(ctx context.Context, redirectURI string) error {
	form := url.Values{
		"grant_type":   {"authorization_code"},
		"code":         {"planday-connect-doctor"},
		"redirect_uri": {redirectURI},
	}
	_, _, err := c.send(ctx, diagnose.Exchange, c.formRequest(protocol.Exchange, c.Endpoints.Token, form))
	return err
}
