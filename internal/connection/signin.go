package connection

import (
	"context"
	"time"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
)

// SignIn is an attempt whose result will be saved.
type SignIn struct {
	*flow.Attempt
	manager  *Manager
	client   *flow.Client
	settings config.Settings
}

// Begin starts a sign-in.
func (m *Manager) Begin(ctx context.Context, s config.Settings) (*SignIn, error) {
	if err := m.ready(s); err != nil {
		return nil, err
	}
	client := m.Client(s)
	attempt, err := client.Begin(ctx, flow.Options{
		RedirectURI: s.RedirectURI, Scopes: s.Scopes, Minimal: s.Minimal,
		Listen: s.Listen, PasteOnly: s.PasteOnly, Certificate: s.Certificate, Timeout: s.Timeout,
	})
	if err != nil {
		return nil, err
	}
	return &SignIn{attempt, m, client, s}, nil
}

// ready finds out now, and not after someone's consent, that a required keyring is missing.
func (m *Manager) ready(s config.Settings) error {
	if m.Store == nil || s.Store != profile.StoreKeyring {
		return nil
	}
	return m.Store.TryKeyring()
}

// Finish runs the sign-in to its end. A connection that comes with an error is
// not saved: either it is not to be trusted, or saving it failed.
func (s *SignIn) Finish(ctx context.Context, report func(flow.Event)) (*Connection, error) {
	var c *Connection
	result, err := s.Run(ctx, report, func(result *flow.Result) error {
		c = s.manager.adopt(s.client, s.settings, result)
		return c.Save(ctx, s.settings)
	})
	if c == nil && result != nil {
		c = s.manager.adopt(s.client, s.settings, result)
	}
	return c, err
}

// Import proves a refresh token with a refresh and saves it. It returns what Finish would.
func (m *Manager) Import(ctx context.Context, s config.Settings, refreshToken string) (*Connection, error) {
	if err := m.ready(s); err != nil {
		return nil, err
	}
	client := m.Client(s)
	result, err := client.Import(ctx, refreshToken)
	if diagnose.Is(err, diagnose.RefreshRefused) {
		refusal := diagnose.From(err)
		refusal.Kind = diagnose.ImportRefused
		err = refusal
	}
	if result == nil {
		return nil, err
	}
	c := m.adopt(client, s, result)
	if err != nil {
		return c, err
	}
	return c, c.Save(ctx, s)
}

func (m *Manager) adopt(client *flow.Client, s config.Settings, result *flow.Result) *Connection {
	tokens := result.Tokens
	return &Connection{manager: m, State: State{Checks: result.Checks, Profile: profile.Profile{
		Issuer: s.Issuer, APIURL: s.APIURL, ClientID: s.ClientID, RedirectURI: s.RedirectURI,
		Requested: result.Requested, Granted: tokens.Scopes, Portal: result.Portal, ConnectedAt: m.Web.Now().UTC().Truncate(time.Second),
		Endpoints: profile.Endpoints(client.Endpoints), Keys: client.Keys,
		AccessToken: tokens.Access, ExpiresAt: tokens.ExpiresAt, IDToken: tokens.ID, RefreshToken: tokens.Refresh,
	}}}
}
