package connection

import (
	"context"
	"time"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/phone"
	"planday-connect/internal/profile"
)

// SignIn is an attempt whose result will be saved.
type SignIn struct {
	*flow.Attempt
	Phone *phone.Page // Not served until it is asked to be. It ends with the attempt.

	connection *Connection
	client     *flow.Client
	settings   config.Settings
}

// Begin starts a sign-in.
func (m *Manager) Begin(ctx context.Context, s config.Settings) (*SignIn, error) {
	if err := m.checkRequiredKeyring(ctx, s); err != nil {
		return nil, err
	}
	c := m.newConnection(s)
	client := m.Client(s)
	client.OnRefreshToken = c.keepNew
	attempt, err := client.Begin(ctx, flow.Options{
		RedirectURI: s.RedirectURI,
		Scopes:      s.Scopes,
		Minimal:     s.Minimal,
		Listen:      s.Listen,
		PasteOnly:   s.PasteOnly,
		Certificate: s.Certificate,
		Timeout:     s.Timeout,
		Prompt:      s.Prompt,
	})
	if err != nil {
		return nil, err
	}
	return &SignIn{
		Attempt:    attempt,
		Phone:      phone.NewPage(attempt, s.RedirectURI, m.Listen, m.Rand),
		connection: c,
		client:     client,
		settings:   s,
	}, nil
}

// Close frees every port once each waiting browser has its page. It may be called more than once.
func (s *SignIn) Close() {
	s.Attempt.Close()
	s.Phone.Close()
}

// checkRequiredKeyring finds out now, and not after someone's consent, that a required keyring is missing.
func (m *Manager) checkRequiredKeyring(ctx context.Context, s config.Settings) error {
	if m.Store == nil || s.Store != profile.StoreKeyring {
		return nil
	}
	return m.Store.TryKeyring(ctx)
}

// Finish runs the sign-in to its end. A connection that comes with an error is
// not saved: either it is not to be trusted, or saving it failed.
func (s *SignIn) Finish(ctx context.Context, report func(flow.Event)) (*Connection, error) {
	defer s.Phone.Close()

	c := s.connection
	result, err := s.Run(ctx, report, func(result *flow.Result) error {
		c.applyGrant(s.client, result)
		return c.Save(ctx, s.settings)
	})
	if err != nil && !diagnose.Is(err, diagnose.NotSaved) {
		return c.reject(s.client, result, err)
	}
	return c, err
}

// Import tests a refresh token with a refresh, and saves it. Its results mean the same as those of Finish.
func (m *Manager) Import(ctx context.Context, s config.Settings, refreshToken string) (*Connection, error) {
	m.Web.Trace.Secrets.Add(refreshToken)
	if err := m.checkRequiredKeyring(ctx, s); err != nil {
		return nil, err
	}
	// The refresh may rotate the token, so first make sure that a new one could be saved.
	if m.Store != nil {
		if err := m.Store.TryFolder(ctx); err != nil {
			return nil, err
		}
	}
	c := m.newConnection(s)
	c.importedToken = refreshToken
	c.Imported = true
	client := m.Client(s)
	client.OnRefreshToken = c.keepNew

	result, err := client.Import(ctx, refreshToken)
	if diagnose.Is(err, diagnose.RefreshRefused) {
		refusal := diagnose.From(err)
		refusal.Kind = diagnose.ImportRefused
		return nil, refusal
	}
	if err != nil {
		if c.RefreshToken != "" && m.Store != nil { // As in a refresh, a rotated token outlives a bad reply.
			c.updateHolders(context.WithoutCancel(ctx))
		}
		return c.reject(client, result, err)
	}
	c.RefreshToken = result.Tokens.Refresh
	c.applyGrant(client, result)
	return c, c.Save(ctx, s)
}

// applyGrant takes in the result of a sign-in or an import.
func (c *Connection) applyGrant(client *flow.Client, result *flow.Result) {
	c.applyTokens(client, result)
	c.Requested = result.Requested
	c.Portal = result.Portal
	c.ConnectedAt = c.manager.Web.Now().UTC().Truncate(time.Second)
}

// reject ends a sign-in or an import that must not be saved as a profile. A new refresh token still goes to a rescue
// file, because the code or token that was exchanged for it is used up. Without a result it returns nil.
func (c *Connection) reject(client *flow.Client, result *flow.Result, cause error) (*Connection, error) {
	c.SaveErr = nil
	err := c.rescue(cause)
	if result == nil {
		return nil, err
	}
	c.RefreshToken = result.Tokens.Refresh
	c.applyGrant(client, result)
	return c, err
}
