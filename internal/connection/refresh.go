package connection

import (
	"context"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// Refresh gets a new access token now. For a saved connection, it is a failure if that cannot be saved.
func (c *Connection) Refresh(ctx context.Context) error {
	return c.withLock(ctx, func(lock *store.Lock) error {
		if err := c.refresh(ctx, lock); err != nil {
			return err
		}
		if err := c.lostTokenError(); err != nil {
			return err
		}
		if lock == nil { // There is no profile to save it in.
			return nil
		}
		return c.SaveErr
	})
}

// withLock runs do with the profile locked and freshly read. Lock is nil if the connection has no profile.
func (c *Connection) withLock(ctx context.Context, do func(lock *store.Lock) error) error {
	if c.Name == "" {
		return do(nil)
	}
	lock, err := c.manager.Store.LockIfPossible(ctx, c.Name)
	if err != nil {
		return err
	}
	defer lock.Unlock()
	if err := c.reload(lock); err != nil {
		return c.withProfile(err)
	}
	return c.withProfile(do(lock))
}

// reload reads the profile again, since another process may have changed it.
func (c *Connection) reload(lock *store.Lock) error {
	p, err := lock.Load()
	if err != nil {
		return err
	}
	// Callers have taken the API's address from the old profile.
	if !isSameConnection(p, c.Profile) {
		return diagnose.Newf(diagnose.ProfileChanged,
			"profile %s was replaced by another connection while this command ran", c.Name)
	}
	// After a failed save, the file is older than what is in memory, and is mostly ignored. But if only the access
	// token went unsaved, the file's refresh token is used: another process may have rotated it since.
	if c.SaveErr != nil && p.AccessToken == c.savedAccess {
		if !c.isTokenUnsaved() {
			c.RefreshToken = p.RefreshToken
			c.KeyringAccount = p.KeyringAccount
			c.LeftoverAccounts = p.LeftoverAccounts
		}
		return nil
	}
	c.Profile = p
	c.savedAccess = p.AccessToken
	c.SaveErr = nil
	c.Rescued = "" // That file holds another token, so leave it for the user to delete.
	return nil
}

func isSameConnection(a, b profile.Profile) bool {
	if a.Portal != nil && b.Portal != nil && a.Portal.ID != b.Portal.ID {
		return false
	}
	return a.Issuer == b.Issuer && a.APIURL == b.APIURL && a.ClientID == b.ClientID
}

// LoadRefreshToken fills in RefreshToken, from the keyring if that is where it is.
func (c *Connection) LoadRefreshToken(ctx context.Context) error {
	if !c.HasRefreshToken() {
		return c.withProfile(diagnose.New(diagnose.NothingToRefresh))
	}
	if c.RefreshToken != "" {
		return nil
	}
	refreshToken, err := c.manager.Store.GetSecret(ctx, c.KeyringAccount, func() {
		c.manager.Notify(Notice{Kind: WaitingForKeyring})
	})
	c.RefreshToken = refreshToken
	return c.withProfile(err)
}

// refresh fails only if no access token came. Whether the new tokens were saved is in SaveErr.
func (c *Connection) refresh(ctx context.Context, lock *store.Lock) error {
	if err := c.LoadRefreshToken(ctx); err != nil {
		return err
	}
	client := c.client()
	result, err := client.Refresh(ctx, c.RefreshToken, func(rotated string) { c.keepRotated(lock, rotated) })
	if err != nil {
		return c.refreshError(lock, err)
	}
	if err := c.checkSamePortal(result.Tokens.ID); err != nil {
		return c.withRescueFacts(err)
	}
	c.applyTokens(client, result)
	c.refreshFailed = false
	c.writeProfile(lock)
	return nil
}

// checkSamePortal notices another customer's refresh token in a profile that was edited by hand.
// One administrator may sign in to both portals, so the sub claim need not differ.
func (c *Connection) checkSamePortal(newIDToken string) error {
	before := token.Decode(c.IDToken).Claims.Get("PortalId").Text()
	after := token.Decode(newIDToken).Claims.Get("PortalId").Text()
	if before == "" || after == "" || before == after {
		return nil
	}
	const format = "profile %s is for portal %s, but its refresh token is for portal %s"
	return diagnose.Newf(diagnose.Damaged, format, c.Name, text.Safe(before), text.Safe(after))
}

func (c *Connection) refreshError(lock *store.Lock, err error) error {
	failure := diagnose.From(err)
	if failure.Kind == diagnose.RefreshRefused && c.InEnvironment {
		failure.Kind = diagnose.EnvironmentRefused
	}
	if failure.Kind == diagnose.RefreshRefused {
		c.markRejected(lock)
	}
	return c.withRescueFacts(failure)
}

// markRejected marks the profile only if its file still holds the refused token. On a file system without working
// locks, another process may just have saved a new one.
func (c *Connection) markRejected(lock *store.Lock) {
	c.Rejected = true
	c.RejectedAt = c.manager.Web.Now().UTC().Truncate(time.Second)
	if lock == nil {
		return
	}
	saved, err := lock.Load()
	if err != nil || saved.KeyringAccount != c.KeyringAccount {
		return
	}
	if saved.KeyringAccount == "" && saved.RefreshToken != c.RefreshToken {
		return
	}
	saved.Rejected = true
	saved.RejectedAt = c.RejectedAt
	_ = lock.Write(saved) // The mark is only shown, and the refusal is the error to report.
}

// writeProfile saves what a refresh has changed. The refresh token is durable already, so
// a failure here costs only the access token.
func (c *Connection) writeProfile(lock *store.Lock) {
	if lock == nil {
		return
	}
	err := lock.Write(c.Profile)
	if err == nil {
		c.savedAccess = c.AccessToken
		c.SaveErr = nil
		c.removeRescueFile()
		return
	}
	if c.SaveErr == nil {
		c.SaveErr = &diagnose.Error{
			Kind:    diagnose.NotSaved,
			Message: "the new access token could not be saved",
			Err:     err,
		}
	}
}
