// Package connection looks after a connection once the sign-in is over: saving it,
// keeping its access token fresh, and ending it. Its first duty is not to lose a refresh token.
package connection

import (
	"context"
	"io"
	"net"
	"time"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

// Manager holds what all connections share.
type Manager struct {
	Web    *httpclient.Client
	Rand   io.Reader
	Listen func(network, address string) (net.Listener, error)
	Store  *store.Store // Nil in the demo, which saves nothing.
	Notify func(notice string)
}

// State is a connection at one moment. It is a copy, and safe to show while the connection changes.
type State struct {
	profile.Profile
	Name    string          // The profile it is saved as; empty if it is not.
	Path    string          // That profile's file.
	Rescued string          // The file that holds a refresh token which could not be saved.
	Notes   []string        // What happened on the way to saving it.
	Taken   string          // The profile that was asked for, if that holds another connection.
	SaveErr error           // Why it could not be saved.
	Checks  diagnose.Checks // From the latest token request of this run.
}

// Trusted reports whether no security check failed.
func (s State) Trusted() bool { return s.Checks.Err() == nil }

// Missing returns the scopes that were requested and not granted.
func (s State) Missing() []string { return planday.Difference(s.Requested, s.Granted) }

// Settings returns those that the connection was made with.
func (s State) Settings() config.Settings {
	return config.Settings{Issuer: s.Issuer, APIURL: s.APIURL, ClientID: s.ClientID, RedirectURI: s.RedirectURI, Scopes: s.Requested}
}

// Where names the place of the saved refresh token in one word: keyring, file or none.
func (s State) Where() string {
	switch {
	case !s.HasRefreshToken() || s.Name == "":
		return "none"
	case s.KeyringAccount != "":
		return string(profile.StoreKeyring)
	}
	return string(profile.StoreFile)
}

// Storage says where the refresh token is kept.
func (s State) Storage() string {
	switch {
	case !s.HasRefreshToken():
		return "none was issued"
	case s.Name == "" && s.Rescued != "":
		return "in the rescue file " + text.Safe(s.Rescued)
	case s.Name == "":
		return "in memory only"
	case s.KeyringAccount != "":
		return "in the keyring (" + store.KeyringName() + ")"
	}
	return "in a file only you can read, " + text.Safe(s.Path)
}

// Connection is one app's access to one portal. Its methods must be called one at a time.
type Connection struct {
	State
	manager      *Manager
	rescuedToken string
}

// Client returns a protocol client for a new sign-in.
func (m *Manager) Client(s config.Settings) *flow.Client {
	return &flow.Client{Web: m.Web, Rand: m.Rand, Listen: m.Listen, Issuer: s.Issuer, APIURL: s.APIURL, ClientID: s.ClientID}
}

// Open returns a saved connection. It reads one file, and not the keyring.
func (m *Manager) Open(ctx context.Context, name string) (*Connection, error) {
	c := &Connection{State: State{Name: name, Path: m.Store.Path(name)}, manager: m}
	var err error
	if c.Profile, err = m.Store.Load(ctx, name); err != nil {
		return nil, c.withProfile(err)
	}
	return c, nil
}

// withProfile adds to a failure the profile that it happened to.
func (c *Connection) withProfile(err error) error {
	if err == nil {
		return nil
	}
	failure := diagnose.From(err)
	failure.Profile = c.Name
	return failure
}

// client takes its addresses from the profile alone, so no later flag can send the token elsewhere.
func (c *Connection) client() *flow.Client {
	client := c.manager.Client(c.Settings())
	client.Endpoints, client.Keys = flow.Endpoints(c.Endpoints), c.Keys
	return client
}

// API returns a client for the connection's API.
func (c *Connection) API() planday.API {
	return planday.API{
		Web: c.manager.Web, BaseURL: c.APIURL, ClientID: c.ClientID, Granted: c.Granted, Profile: c.Name,
		Token:   c.Token,
		MaxWait: 90 * time.Second, // The longest window of a rate limit is a minute.
		OnWait:  c.manager.Notify,
	}
}
