package connection

import (
	"context"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

const (
	maxMargin        = time.Minute     // How long a token must still have to live to be handed out without a refresh.
	maxWaitWhileLive = 5 * time.Second // How long a lock or the keyring is waited for, with a live token in hand.
)

func (c *Connection) timeLeft() time.Duration { return c.ExpiresAt.Sub(c.manager.Web.Now()) }

// margin shrinks for a short lifetime, or every call would refresh.
func (c *Connection) margin() time.Duration {
	if c.ExpiresIn <= 0 {
		return maxMargin
	}
	return min(maxMargin, time.Duration(c.ExpiresIn)*time.Second/2)
}

// Fresh reports whether the access token can be handed out as it is.
func (c *Connection) Fresh() bool {
	if !c.HasRefreshToken() || c.refreshFailed {
		return c.timeLeft() > 0
	}
	return c.timeLeft() > c.margin() && !c.clockWentBack()
}

// clockWentBack reports whether the token has more time left than it began with, so that its age is unknown.
func (c *Connection) clockWentBack() bool {
	return c.ExpiresIn > 0 && c.timeLeft()-maxMargin > time.Duration(c.ExpiresIn)*time.Second
}

// Token returns a live access token other than rejected, refreshing if it has to.
// Whatever goes wrong while it has one to give is only a warning, unless a refresh token is lost.
func (c *Connection) Token(ctx context.Context, rejected string) (string, error) {
	if c.AccessToken != rejected && c.Fresh() {
		return c.AccessToken, nil
	}
	stale := c.AccessToken
	purpose := "as the token ran out"
	if stale == rejected {
		purpose = "after a 401"
	}
	waitCtx, cancel := c.limitWaiting(ctx, rejected)
	defer cancel()
	err := c.withLock(waitCtx, func(lock *store.Lock) error {
		if c.AccessToken != stale && c.timeLeft() > 0 {
			return nil // Another process refreshed while this one waited for the lock.
		}
		if err := c.LoadRefreshToken(waitCtx); err != nil {
			return err
		}
		if err := c.refresh(httpclient.WithPurpose(ctx, purpose), lock); err != nil {
			return err
		}
		if err := c.lostTokenError(); err != nil {
			return err
		}
		if c.SaveErr != nil {
			c.manager.Warn(c.SaveErr)
		}
		return nil
	})
	if err == nil {
		return c.AccessToken, nil
	}

	// A refusal, a failed check and ctrl+c have exit codes of their own, which scripts act on.
	passing := diagnose.Explain(err).Exit == diagnose.ExitFailed && c.lostTokenError() == nil
	if !passing || c.AccessToken == rejected || c.timeLeft() <= 0 {
		return "", err
	}
	c.refreshFailed = true
	c.manager.Warn(&diagnose.Error{
		Kind:    diagnose.NotRefreshed,
		Message: "the access token has " + text.Duration(c.timeLeft()) + " left and could not be refreshed",
		Err:     err,
		Rescue:  diagnose.From(err).Rescue,
	})
	return c.AccessToken, nil
}

// limitWaiting bounds the wait for the lock or the keyring, so that a valid access token does not expire meanwhile. Do
// not use it for the refresh request, whose reply may hold a rotated token.
func (c *Connection) limitWaiting(ctx context.Context, rejected string) (context.Context, context.CancelFunc) {
	if c.AccessToken == rejected || c.timeLeft() < time.Second {
		return context.WithCancel(ctx)
	}
	return context.WithTimeout(ctx, min(maxWaitWhileLive, c.timeLeft()/2))
}
