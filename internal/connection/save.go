package connection

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

// maxSlugLength leaves room in a profile name for a number.
const maxSlugLength = 50

// Save stores a new connection under the profile that s names. If it names none, or one that is another's, it goes
// to a profile that holds its token already, or else under a name made from its portal's. If it cannot be
// saved, the error says where the refresh token was put instead.
func (c *Connection) Save(ctx context.Context, s config.Settings) error {
	ctx = context.WithoutCancel(ctx) // Ctrl+c must not cost the token.
	c.keep(c.RefreshToken, func() error { return c.saveUnderFreeName(ctx, s) })
	if c.SaveErr == nil && !c.isRenewal {
		c.SameAs = c.findDuplicate()
	}
	return c.SaveErr
}

func (c *Connection) saveUnderFreeName(ctx context.Context, s config.Settings) error {
	holders := c.updateHolders(ctx)
	var saved bool
	var err error
	if s.Profile != "" {
		saved, err = c.saveAs(ctx, s.Profile, s)
	}
	holder := c.inTheWay
	for try := 0; !saved && err == nil; try++ {
		saved, err = c.saveAs(ctx, c.otherName(holders, try), config.Settings{Store: s.Store})
	}
	if err != nil {
		return err
	}
	if c.Name != s.Profile {
		c.Taken = s.Profile
		c.takenBy = holder
		c.hasOtherName = true
	}
	c.notices = append(c.notices, c.sharedTokenNotices(holders)...)
	return nil
}

// otherName returns the profile name for a try, counted from 0: first each profile that holds the token already, then
// the portal's slug, then that slug with a number.
func (c *Connection) otherName(holders []string, try int) string {
	switch number := try - len(holders) + 1; {
	case number < 1:
		return holders[try]
	case number == 1:
		return c.slug()
	default:
		return fmt.Sprintf("%s-%d", c.slug(), number)
	}
}

func (c *Connection) replacementNotice(old profile.Profile) Notice {
	notice := Notice{Kind: ReplacedConnection, Portal: old.Portal}
	if len(c.Granted) > 0 { // A server need not say what it granted.
		notice.Dropped = planday.Difference(old.Granted, c.Granted)
	}
	return notice
}

// saveAs reports false if the name belongs to a connection that must be kept.
func (c *Connection) saveAs(ctx context.Context, name string, s config.Settings) (bool, error) {
	lock, err := c.manager.Store.Lock(ctx, name)
	if err != nil {
		return false, err
	}
	defer lock.Unlock()

	var notices []Notice
	old, err := lock.Load()
	sameToken, _ := c.sharesToken(ctx, old) // If the keyring does not tell, it could be any.
	replacement := c.replacementNotice(old)
	isSpared := c.manager.ReplacesOnlyNamed && name != s.Profile
	switch {
	case sameToken: // Nothing is replaced.
	case diagnose.Is(err, diagnose.NewerFormat):
		return false, nil
	case diagnose.Is(err, diagnose.Damaged) && !s.Replace: // It may be another customer's.
		return false, nil
	case diagnose.Is(err, diagnose.Damaged):
		notices = append(notices, Notice{Kind: DamagedSetAside, Path: c.manager.Store.Path(name)})
	case err != nil && !diagnose.Is(err, diagnose.NotConnected):
		return false, err
	case err == nil && !s.Replace && (!c.supersedes(old) || isSpared):
		c.inTheWay = old.Portal
		return false, nil
	case err == nil && old.Rejected && len(replacement.Dropped) == 0: // It only mends the connection.
	case err == nil:
		notices = append(notices, replacement)
	}

	c.isRenewal = err == nil && name == s.Profile && !s.Replace
	saved, err := lock.Create(c.Profile, s.Store)
	if err != nil {
		return false, err
	}
	c.Profile = saved.Profile
	c.Name = name
	c.setChecks(c.Checks) // Their advice can name the profile only now.
	c.Path = c.manager.Store.Path(name)
	c.notices = slices.Concat(notices, keyringNotices(saved))
	c.importAs = name
	c.savedAccess = c.AccessToken
	c.removeRescueFile()
	return true, nil
}

func keyringNotices(saved store.Saved) []Notice {
	var notices []Notice
	if saved.KeyringErr != nil {
		notices = append(notices, Notice{Kind: SavedInFile, Err: saved.KeyringErr})
	}
	for _, account := range saved.Profile.LeftoverAccounts {
		notices = append(notices, Notice{Kind: KeyringEntryLeft, Account: account})
	}
	return notices
}

// supersedes reports whether c can replace old without losing anything. A refused token still counts as a loss,
// because it works again if its administrator is reactivated.
func (c *Connection) supersedes(old profile.Profile) bool {
	if !isSameApp(old, c.Profile) {
		return false
	}
	// A portal that the API did not name could be any portal.
	if old.Portal == nil || c.Portal == nil {
		return !old.HasRefreshToken() && !c.manager.Web.Now().Before(old.ExpiresAt)
	}
	wouldShorten := old.HasRefreshToken() && !c.HasRefreshToken()
	return old.Portal.ID == c.Portal.ID && !wouldShorten
}

// slug makes a profile name from the portal's.
func (c *Connection) slug() string {
	if c.Portal == nil {
		return "portal"
	}
	name := strings.ToLower(cmp.Or(c.Portal.Name, c.Portal.CompanyName))
	words := strings.FieldsFunc(name, func(r rune) bool { return !text.IsAlphanumericOr(string(r), "") })
	slug := strings.Join(words, "-")
	if len(slug) > maxSlugLength || profile.CheckName(slug) != nil || slug == profile.DefaultName {
		return fmt.Sprint("portal-", c.Portal.ID)
	}
	return slug
}
