package connection

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

// Save stores a new connection under the profile that s names or, if another
// connection has that name, under one made from its portal's. If it cannot be
// saved, the error says where the refresh token was put instead.
func (c *Connection) Save(ctx context.Context, s config.Settings) error {
	if c.manager.Store == nil {
		return nil
	}
	ctx = context.WithoutCancel(ctx) // Ctrl+c must not cost the token.
	name := s.Profile
	for try := 1; ; try++ {
		saved, err := c.saveAs(ctx, name, s.Store, s.Replace && try == 1)
		if err != nil {
			return c.rescue(err, s.Profile)
		}
		if saved {
			break
		}
		if name = c.slug(); try > 1 {
			name = fmt.Sprintf("%s-%d", name, try)
		}
	}
	if name != s.Profile {
		c.Taken = s.Profile
	}
	return nil
}

// saveAs reports false if the name belongs to a connection that must be kept.
func (c *Connection) saveAs(ctx context.Context, name string, mode profile.StoreMode, replace bool) (bool, error) {
	files := c.manager.Store
	lock, err := files.Lock(ctx, name)
	if err != nil {
		return false, err
	}
	defer lock.Unlock()

	var notes []string
	old, err := lock.Load()
	switch {
	case err == nil && !replace && !c.supersedes(old), diagnose.Is(err, diagnose.NewerFormat):
		return false, nil
	case err == nil:
		notes = append(notes, "this replaces the earlier connection to "+old.Portal.String()+", which was not revoked")
	case diagnose.Is(err, diagnose.Damaged):
		notes = append(notes, err.Error())
	case !diagnose.Is(err, diagnose.NotConnected):
		return false, err
	}

	p := c.Profile
	if p.RefreshToken != "" && mode != profile.StoreFile {
		p.KeyringAccount = store.NewAccount(name)
		if err := files.SetSecret(p.KeyringAccount, p.RefreshToken); err != nil && mode == profile.StoreKeyring {
			return false, err
		} else if err != nil {
			p.KeyringAccount, notes = "", append(notes, err.Error()+", so the refresh token is in a file")
		}
	}
	// The old entry goes only once the file no longer points to it.
	if err := lock.Write(p); err != nil {
		return false, err
	}
	if files.DeleteSecret(old.KeyringAccount) != nil {
		notes = append(notes, "the old keyring entry "+text.Quote(old.KeyringAccount)+" could not be deleted")
	}
	if c.Rescued != "" {
		notes = append(notes, "the rescue file "+text.Safe(c.Rescued)+" can now be deleted")
	}
	c.Profile, c.Name, c.Path, c.Notes = p, name, files.Path(name), notes
	c.SaveErr = nil
	return true, nil
}

// supersedes reports whether nothing would be lost by putting c in old's place.
// A portal that the API did not name could be any portal.
func (c *Connection) supersedes(old profile.Profile) bool {
	if old.Issuer != c.Issuer || !strings.EqualFold(old.ClientID, c.ClientID) {
		return false
	}
	spent := old.Rejected || !old.HasRefreshToken() || old.RefreshToken == c.RefreshToken && c.HasRefreshToken()
	if old.Portal == nil || c.Portal == nil {
		return spent
	}
	return old.Portal.ID == c.Portal.ID && (spent || c.HasRefreshToken())
}

// slug makes a profile name from the portal's.
func (c *Connection) slug() string {
	if c.Portal == nil {
		return "portal"
	}
	words := strings.FieldsFunc(strings.ToLower(cmp.Or(c.Portal.Name, c.Portal.CompanyName)), func(r rune) bool { return !text.IsAlphanumericOr(string(r), "") })
	slug := strings.Join(words, "-")
	if len(slug) > 50 || profile.CheckName(slug) != nil || slug == profile.DefaultName {
		return fmt.Sprint("portal-", c.Portal.ID)
	}
	return slug
}

// rescue is the last resort for a refresh token that could not be saved.
func (c *Connection) rescue(cause error, name string) error {
	err := &diagnose.Error{Kind: diagnose.NotSaved, Err: cause, Profile: name}
	c.SaveErr = err
	if c.RefreshToken == "" {
		return err
	}
	if c.Rescued == "" || c.rescuedToken != c.RefreshToken {
		c.Rescued, _ = store.Rescue(c.RefreshToken) // If this fails too, the caller offers to show the token.
		c.rescuedToken = c.RefreshToken
	}
	err.Rescue = &diagnose.RescueFacts{Path: c.Rescued, ClientID: c.ClientID, Issuer: c.Issuer, APIURL: c.APIURL}
	return err
}
