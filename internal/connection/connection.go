// Package connection looks after a connection: signing in, saving it,
// keeping its access token fresh, and ending it. Its first duty is not to lose a
// refresh token, and keep.go is where that is done.
package connection

import (
	"cmp"
	"context"
	"io"
	"net"
	"slices"
	"time"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/apiclient"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/token"
)

// maxRateLimitWait is how long one API call may wait out rate limits, whose longest window is a minute.
const maxRateLimitWait = 90 * time.Second

// Manager holds what all connections share.
type Manager struct {
	Web    *httpclient.Client
	Rand   io.Reader
	Listen func(network, address string) (net.Listener, error)
	Store  *store.Store // Nil in the demo, which saves nothing.

	Notify func(Notice)        // Is told why something is taking a while.
	Warn   func(problem error) // Is told of a failure that did not stop the work.

	// ReplacesOnlyNamed is for the wizard, where it is easy to approve for a customer who is connected already.
	// A profile that the settings do not name then keeps its token, which may be deployed.
	ReplacesOnlyNamed bool

	// NotifyAPI is told of the API client's waits and notices. It may be nil.
	NotifyAPI func(apiclient.Notice)
}

// Connection is one app's access to one portal. Its methods must be called one at a time.
type Connection struct {
	State
	manager *Manager

	importedToken string          // The refresh token that Import was given.
	importAs      string          // The profile that its rescue file should be imported as.
	rescuedToken  string          // The token in that file.
	savedAccess   string          // The access token that the profile's file had when it was last read or written.
	inTheWay      *planday.Portal // Of the latest profile that saving had to leave alone.
	isRenewal     bool            // It replaced the same portal's connection in the profile that the user named.
	refreshFailed bool            // A refresh has failed, so the access token is used to its end.
}

// Client returns a protocol client for a new sign-in.
func (m *Manager) Client(s config.Settings) *flow.Client {
	return &flow.Client{
		Web:      m.Web,
		Rand:     m.Rand,
		Listen:   m.Listen,
		Issuer:   s.Issuer,
		APIURL:   s.APIURL,
		ClientID: s.ClientID,
	}
}

// Open returns a saved connection. It reads one file, and not the keyring.
func (m *Manager) Open(ctx context.Context, name string) (*Connection, error) {
	c := &Connection{State: State{Name: name, Path: m.Store.Path(name)}, manager: m, importAs: name}
	p, err := m.Store.Load(ctx, name)
	if err != nil {
		return nil, c.withProfile(err)
	}
	c.Profile = p
	c.savedAccess = p.AccessToken
	return c, nil
}

// FromEnvironment returns a connection that has a refresh token and no profile.
// Nothing of it is written anywhere, unless the server replaces that token.
func (m *Manager) FromEnvironment(s config.Settings, refreshToken string) *Connection {
	m.Web.Trace.Secrets.Add(refreshToken)
	c := m.newConnection(s)
	c.RefreshToken = refreshToken
	c.InEnvironment = true
	return c
}

// newConnection returns one that has no tokens yet.
func (m *Manager) newConnection(s config.Settings) *Connection {
	c := &Connection{manager: m, importAs: cmp.Or(s.Profile, profile.DefaultName)}
	c.Issuer = s.Issuer
	c.APIURL = s.APIURL
	c.ClientID = s.ClientID
	c.RedirectURI = s.RedirectURI
	return c
}

// withProfile adds to a failure the profile that it happened to.
func (c *Connection) withProfile(err error) error {
	if err == nil {
		return nil
	}
	failure := diagnose.From(err)
	failure.Profile = cmp.Or(failure.Profile, c.Name)
	return failure
}

// setChecks adds the profile to each finding, so that a command in its advice acts for this customer.
func (c *Connection) setChecks(checks diagnose.Checks) {
	c.Checks = slices.Clone(checks)
	for i, check := range checks {
		if check.Problem != nil {
			c.Checks[i].Problem = diagnose.From(c.withProfile(check.Problem))
		}
	}
}

// client takes its addresses from the profile alone, so no later flag can send the token elsewhere.
func (c *Connection) client() *flow.Client {
	client := c.manager.Client(c.Settings())
	client.Endpoints = flow.Endpoints(c.Endpoints)
	client.Keys = c.Keys
	client.Subject = subjectOf(c.Profile)
	return client
}

// subjectOf returns who signed in, from the profile's own field or else from its id_token.
func subjectOf(p profile.Profile) string {
	return cmp.Or(p.Subject, token.Decode(p.IDToken).Claims.Get("sub").Text())
}

// applyTokens copies in what a token request granted, and keeps the old value of whatever it left out. It does not set
// the refresh token, which keep has already saved.
func (c *Connection) applyTokens(client *flow.Client, result *flow.Result) {
	tokens := result.Tokens
	c.Endpoints = profile.Endpoints(client.Endpoints)
	c.Keys = client.Keys
	c.setChecks(result.Checks)
	c.Rejected = false
	c.RejectedAt = time.Time{}
	c.AccessToken = tokens.Access
	c.ExpiresAt = tokens.ExpiresAt
	c.ExpiresIn = int64(tokens.Lifetime / time.Second)
	c.Subject = subjectOf(c.Profile) // Before an id_token without one replaces it.
	c.OldIDToken = tokens.ID == "" && c.IDToken != ""
	if tokens.ID != "" {
		c.IDToken = tokens.ID
	}
	if len(tokens.Scopes) > 0 {
		c.Granted = tokens.Scopes
	}
}

// API returns a client for the connection's API.
func (c *Connection) API() apiclient.Client {
	return apiclient.Client{
		Web:      c.manager.Web,
		BaseURL:  c.APIURL,
		ClientID: c.ClientID,
		Granted:  c.Granted,
		Profile:  c.Name,
		Token:    c.Token,
		MaxWait:  maxRateLimitWait,
		Notify:   c.manager.notifyAPI,
	}
}

func (m *Manager) notifyAPI(notice apiclient.Notice) {
	if m.NotifyAPI != nil {
		m.NotifyAPI(notice)
	}
}
