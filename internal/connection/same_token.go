package connection

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
)

// maxCompareWait is short because a new token is waiting to be saved, and cannot wait for a keyring's prompt.
const maxCompareWait = time.Second

// updateHolders returns the profiles that already hold the imported refresh token. If the import rotated it, each is
// given the new one. If the Portal API named no portal, the connection takes theirs.
func (c *Connection) updateHolders(ctx context.Context) []string {
	var holders []string
	for _, name := range c.possibleHolders() {
		holds, err := c.updateIfHolder(ctx, name)
		if holds {
			holders = append(holders, name)
		}
		if err != nil && c.RefreshToken != c.importedToken {
			const format = "the server replaced the imported token, and profile %s may still hold the old one, " +
				"which no longer works: %s"
			c.manager.Warn(diagnose.Newf(diagnose.Other, format, name, err))
		}
		if diagnose.Is(err, diagnose.KeyringLocked) { // The others would meet the same prompt.
			break
		}
	}
	return holders
}

// possibleHolders reads only the profiles' files, to avoid keyring prompts. It skips any that cannot be read.
func (c *Connection) possibleHolders() []string {
	if c.importedToken == "" {
		return nil
	}
	var names []string
	_ = c.manager.Store.Each(func(name string, p profile.Profile, err error) {
		otherPortal := p.Portal != nil && c.Portal != nil && p.Portal.ID != c.Portal.ID
		if err == nil && isSameApp(p, c.Profile) && !otherPortal {
			names = append(names, name)
		}
	})
	return names
}

func (c *Connection) updateIfHolder(ctx context.Context, name string) (holds bool, err error) {
	// Lock only a profile that holds the token, because another process may keep the others locked for minutes.
	p, err := c.manager.Store.Load(ctx, name)
	if err != nil {
		return false, err
	}
	if holds, err := c.sharesToken(ctx, p); !holds {
		return false, err
	}
	c.Portal = cmp.Or(c.Portal, p.Portal)
	if c.RefreshToken == c.importedToken {
		return true, nil
	}
	return true, c.giveTokenTo(ctx, name)
}

// giveTokenTo puts the connection's refresh token in the place of the one that it replaced.
func (c *Connection) giveTokenTo(ctx context.Context, name string) error {
	lock, err := c.manager.Store.LockIfPossible(ctx, name)
	if err != nil {
		return err
	}
	defer lock.Unlock()
	p, err := lock.Load()
	if err != nil {
		return err
	}
	if holds, err := c.sharesToken(ctx, p); !holds { // It has changed meanwhile.
		return err
	}
	p.RefreshToken = c.RefreshToken
	_, err = lock.Rotate(p)
	return err
}

// sharesToken reports whether p holds the refresh token that was imported, or the one that replaced it.
func (c *Connection) sharesToken(ctx context.Context, p profile.Profile) (bool, error) {
	if c.importedToken == "" || !isSameApp(p, c.Profile) {
		return false, nil
	}
	tokens := []string{c.importedToken, c.RefreshToken}
	if p.KeyringAccount == "" {
		return slices.Contains(tokens, p.RefreshToken), nil
	}

	ctx, cancel := context.WithTimeout(ctx, maxCompareWait)
	defer cancel()
	saved, err := c.manager.Store.GetSecret(ctx, p.KeyringAccount, func() {})
	if diagnose.Is(err, diagnose.KeyringEntryGone) {
		return false, nil
	}
	return err == nil && slices.Contains(tokens, saved), err
}

func isSameApp(a, b profile.Profile) bool {
	return a.Issuer == b.Issuer && strings.EqualFold(a.ClientID, b.ClientID)
}

// sharedTokenNotices names the other profiles that hold the same rotating token, which works only once.
func (c *Connection) sharedTokenNotices(holders []string) []Notice {
	var notices []Notice
	for _, name := range holders {
		if name != c.Name && c.RefreshToken != c.importedToken {
			notices = append(notices, Notice{Kind: SharedToken, Profile: name})
		}
	}
	return notices
}
