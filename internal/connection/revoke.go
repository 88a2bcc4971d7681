package connection

import (
	"context"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

// Revocation reports the two halves of disconnecting, which can end differently.
type Revocation struct {
	Revoked         bool      `json:"revoked"` // Proven by a refresh that failed.
	Removed         bool      `json:"removed"`
	Server          string    `json:"server"`
	Local           string    `json:"local"`
	AccessExpiresAt time.Time `json:"access_token_expires_at"`
}

// Revoke ends the connection at the server, proves that, and only then removes the profile.
func (c *Connection) Revoke(ctx context.Context) (Revocation, error) {
	r := Revocation{Server: "not revoked", Local: "the connection is kept"}
	err := c.locked(ctx, func(lock *store.Lock) error {
		if !c.HasRefreshToken() {
			r.Server = "nothing to revoke: there is no refresh token"
		} else if err := c.revoke(ctx, lock, &r); err != nil {
			return err
		}
		if lock == nil {
			r.Local = "nothing was saved"
			return nil
		}
		if err := c.manager.remove(lock, c.Profile); err != nil {
			return err
		}
		r.Removed, r.Local = true, "profile "+c.Name+" is removed"
		return nil
	})
	r.AccessExpiresAt = c.ExpiresAt
	return r, err
}

func (c *Connection) revoke(ctx context.Context, lock *store.Lock, r *Revocation) error {
	if err := c.LoadRefreshToken(ctx); err != nil {
		return err
	}
	if err := c.client().Revoke(ctx, c.RefreshToken); err != nil {
		return err
	}
	switch err := c.refresh(ctx, lock); {
	case err == nil:
		r.Server = "not revoked: the refresh token still works"
		return diagnose.New(diagnose.StillValid)
	case !diagnose.Is(err, diagnose.RefreshRefused):
		r.Server = "unconfirmed: the request was accepted, but the refresh that would prove it got no verdict"
		return err
	}
	r.Revoked, r.Server = true, "revoked: a refresh now fails"
	return nil
}

// Remove deletes a profile and its keyring entry, and tells the server nothing.
func (m *Manager) Remove(ctx context.Context, name string) error {
	lock, err := m.Store.Lock(ctx, name)
	if err != nil {
		return err
	}
	defer lock.Unlock()
	p, err := lock.Load()
	if diagnose.Is(err, diagnose.Damaged) {
		m.Notify(err.Error())
		return nil
	}
	if err != nil {
		return err
	}
	return m.remove(lock, p)
}

func (m *Manager) remove(lock *store.Lock, p profile.Profile) error {
	if err := lock.Remove(); err != nil {
		return err
	}
	if err := m.Store.DeleteSecret(p.KeyringAccount); err != nil {
		m.Notify(err.Error() + ", so delete its entry " + text.Quote(p.KeyringAccount) + " by hand")
	}
	return nil
}
