package connection

import (
	"cmp"
	"context"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
)

// Revocation reports the two halves of disconnecting, which can end differently.
type Revocation struct {
	Revoked         bool      `json:"revoked"` // A refresh failed afterwards.
	Proven          bool      `json:"proven"`  // One also worked beforehand.
	Removed         bool      `json:"removed"`
	Server          string    `json:"server"`
	Local           string    `json:"local"`
	AccessExpiresAt time.Time `json:"access_token_expires_at"`
}

// ProvingRevocation is the purpose of the refresh that follows a revocation, and should be refused.
const ProvingRevocation = "to prove the revocation"

// tokenStatus is what a refresh shows about a refresh token.
type tokenStatus int

const (
	statusUnknown tokenStatus = iota
	statusWorks
	statusRefused
)

// Revoke ends the connection at the server, between two refreshes that prove it, and only then removes the profile.
func (c *Connection) Revoke(ctx context.Context) (Revocation, error) {
	r := Revocation{Server: "not revoked", Local: "the connection is kept"}
	err := c.withLock(ctx, func(lock *store.Lock) error {
		if err := c.revokeAtServer(ctx, lock, &r); err != nil {
			return c.withRescueFacts(err)
		}
		c.removeRescueFile()
		c.SaveErr = nil
		if lock == nil {
			r.Local = "nothing was saved"
			return nil
		}
		leftovers, err := c.manager.remove(lock, c.Name)
		if err != nil {
			return err
		}
		r.Removed = true
		r.Local = "profile " + c.Name + " is removed"
		if len(leftovers) > 0 {
			r.Local += ", except for a keyring entry that could not be deleted yet"
		}
		return nil
	})
	r.AccessExpiresAt = c.ExpiresAt
	return r, err
}

func (c *Connection) revokeAtServer(ctx context.Context, lock *store.Lock, r *Revocation) error {
	if !c.HasRefreshToken() {
		r.Server = "nothing to revoke: there is no refresh token"
		return nil
	}
	client := c.client()
	if err := client.Resolve(ctx); err != nil { // A connection from the environment has no addresses yet.
		return err
	}
	c.Endpoints = profile.Endpoints(client.Endpoints)
	if c.Endpoints.Revoke == "" { // Known before a refresh that might rotate the token for nothing.
		return diagnose.New(diagnose.NoRevocation)
	}
	if err := c.LoadRefreshToken(ctx); err != nil {
		return err
	}

	// Revoke even a token that is refused now, because it works again if its administrator is reactivated.
	before, err := c.tryRefreshToken(httpclient.WithPurpose(ctx, "to see that it works"), lock)
	if ctx.Err() != nil {
		return cmp.Or(err, ctx.Err())
	}
	if err := c.client().Revoke(ctx, c.RefreshToken); err != nil {
		return err
	}

	after, err := c.tryRefreshToken(httpclient.WithPurpose(ctx, ProvingRevocation), lock)
	switch after {
	case statusWorks:
		r.Server = "not revoked: the refresh token still works"
		if err != nil {
			return err
		}
		return diagnose.New(diagnose.StillValid)
	case statusUnknown:
		r.Server = "unconfirmed: the request was accepted, but the refresh that would prove it got no verdict"
		return err
	default:
		r.Revoked = true
		r.Proven = before == statusWorks
		r.Server = describeRevocation(before)
		return nil
	}
}

func (c *Connection) tryRefreshToken(ctx context.Context, lock *store.Lock) (tokenStatus, error) {
	err := c.refresh(ctx, lock)
	switch {
	case err == nil, diagnose.Is(err, diagnose.Untrusted): // Even untrusted tokens show that the refresh works.
		return statusWorks, err
	case diagnose.Is(err, diagnose.RefreshRefused), diagnose.Is(err, diagnose.EnvironmentRefused):
		return statusRefused, err
	default:
		return statusUnknown, err
	}
}

func describeRevocation(before tokenStatus) string {
	const toBeSure = "; to be sure, press Revoke under " + planday.AccessPage
	switch before {
	case statusWorks:
		return "revoked: a refresh now fails"
	case statusRefused:
		return "not proven: this token was refused already, and a copy that replaced it may still work" + toBeSure
	default:
		return "not proven: this token is refused now, but whether it worked before is unknown" + toBeSure
	}
}
