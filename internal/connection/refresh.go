package connection

import (
	"context"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/store"
)

// margin is how long a token must still have to live for it to be handed out.
const margin = time.Minute

func (c *Connection) left() time.Duration { return c.ExpiresAt.Sub(c.manager.Web.Now()) }

// Fresh reports whether the access token can be handed out as it is.
func (c *Connection) Fresh() bool { return c.left() > margin || c.left() > 0 && !c.HasRefreshToken() }

// Token returns a live access token other than rejected, refreshing if it has to.
func (c *Connection) Token(ctx context.Context, rejected string) (string, error) {
	if c.AccessToken != rejected && c.Fresh() {
		return c.AccessToken, nil
	}
	stale := c.AccessToken
	err := c.locked(ctx, func(lock *store.Lock) error {
		if c.AccessToken != stale && c.left() > 0 {
			return nil // Another process refreshed while this one waited for the lock.
		}
		return c.refresh(ctx, lock)
	})
	if err != nil {
		return "", err
	}
	return c.AccessToken, nil
}

// Refresh gets a new access token now.
func (c *Connection) Refresh(ctx context.Context) error {
	return c.locked(ctx, func(lock *store.Lock) error { return c.refresh(ctx, lock) })
}

// locked runs do with the profile locked and freshly read. Held is nil for an unsaved connection.
func (c *Connection) locked(ctx context.Context, do func(lock *store.Lock) error) error {
	if c.Name == "" {
		return do(nil)
	}
	lock, err := c.manager.Store.Lock(ctx, c.Name)
	if err != nil {
		return err
	}
	defer lock.Unlock()
	p, err := lock.Load()
	if err != nil {
		return c.withProfile(err)
	}
	// Callers have taken the API's address from the old profile.
	if p.Issuer != c.Issuer || p.APIURL != c.APIURL || p.ClientID != c.ClientID || p.Portal != nil && c.Portal != nil && p.Portal.ID != c.Portal.ID {
		return diagnose.Newf(diagnose.ProfileChanged, "profile %s was given to another connection meanwhile", c.Name)
	}
	c.Profile = p
	return c.withProfile(do(lock))
}

// LoadRefreshToken fills in RefreshToken, from the keyring if that is where it is.
func (c *Connection) LoadRefreshToken(ctx context.Context) error {
	if !c.HasRefreshToken() {
		return c.withProfile(diagnose.New(diagnose.NothingToRefresh))
	}
	if c.RefreshToken != "" {
		return nil
	}
	var err error
	c.RefreshToken, err = c.manager.Store.GetSecret(ctx, c.KeyringAccount, func() {
		c.manager.Notify("waiting up to a minute for the keyring; unlock it if it asks")
	})
	return c.withProfile(err)
}

func (c *Connection) refresh(ctx context.Context, lock *store.Lock) error {
	if err := c.LoadRefreshToken(ctx); err != nil {
		return err
	}
	var rotationErr error
	client := c.client()
	result, err := client.Refresh(ctx, c.RefreshToken, func(rotated string) { rotationErr = c.keepRotated(lock, rotated) })
	if rotationErr != nil {
		return c.rescue(rotationErr, c.Name)
	}
	if diagnose.Is(err, diagnose.RefreshRefused) {
		c.Rejected = true
		_ = c.write(lock) // The mark only informs status, and the refusal is the news.
	}
	if err != nil {
		return err
	}
	tokens := result.Tokens
	c.AccessToken, c.ExpiresAt, c.Keys, c.Checks, c.Rejected = tokens.Access, tokens.ExpiresAt, client.Keys, result.Checks, false
	if c.OldIDToken = tokens.ID == "" && c.IDToken != ""; tokens.ID != "" {
		c.IDToken = tokens.ID
	}
	if len(tokens.Scopes) > 0 {
		c.Granted = tokens.Scopes
	}
	return c.write(lock)
}

// keepRotated stores the only refresh token that still works. It goes to the file
// if the keyring fails, whatever --store said: anywhere is better than nowhere.
func (c *Connection) keepRotated(lock *store.Lock, rotated string) error {
	if c.RefreshToken = rotated; c.KeyringAccount != "" {
		err := c.manager.Store.SetSecret(c.KeyringAccount, rotated)
		if err == nil {
			return nil
		}
		c.KeyringAccount = ""
		c.manager.Notify(err.Error() + ", so the new refresh token is " + c.Storage())
	}
	return c.write(lock)
}

func (c *Connection) write(lock *store.Lock) error {
	if lock == nil {
		return nil
	}
	return lock.Write(c.Profile)
}
