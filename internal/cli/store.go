package cli

import (
	"context"
	"fmt"
	"strings"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

// openStore opens the saved connections and settles which profile is meant.
// After a DamagedSelection error the store is open, and the profile is the default one.
func (a *app) openStore() error {
	var err error
	a.manager.Store, err = store.Open(a.getenv)
	if err != nil {
		return err
	}
	if a.settings.Profile == "" {
		a.settings.Profile, err = a.manager.Store.Selected()
	}
	return err
}

// applyProfile completes the settings from the saved profile and the defaults, and returns that
// profile, which is empty if there is none. One that cannot be read only warns: it must not
// stand in the way of a new sign-in.
func (a *app) applyProfile(ctx context.Context) (profile.Profile, error) {
	saved, err := a.loadProfile(ctx)
	a.settings = a.settings.WithProfile(saved)
	if err == nil {
		return saved, nil
	}

	switch diagnose.From(err).Kind {
	case diagnose.NotConnected:
		return profile.Profile{}, nil
	case diagnose.Damaged, diagnose.DamagedSelection, diagnose.Storage:
		a.warn(err.Error())
		return profile.Profile{}, nil
	default:
		return profile.Profile{}, err
	}
}

func (a *app) loadProfile(ctx context.Context) (profile.Profile, error) {
	if err := a.openStore(); err != nil {
		return profile.Profile{}, err
	}
	return a.manager.Store.Load(ctx, a.settings.Profile)
}

// openConnection opens the connection that the command is about: a saved one or else the environment's.
func (a *app) openConnection(ctx context.Context) (*connection.Connection, error) {
	named := a.settings.Profile != ""
	conn, err := a.openSavedConnection(ctx)
	if !named && a.environmentReplaces(err) {
		if diagnose.Is(err, diagnose.Storage) {
			a.warn(err.Error() + ", so " + refreshTokenVariable + " is used")
		}
		return a.connectFromEnvironment()
	}
	return conn, err
}

// warnOfRescueFiles names tokens that no profile holds. The live one may be among them, if a save failed or
// a process was killed.
func (a *app) warnOfRescueFiles() {
	if a.manager == nil || a.manager.Store == nil {
		return
	}
	for _, path := range a.manager.Store.RescueFiles() {
		a.warnOf(diagnose.New(diagnose.RescueFileLeft).WithDetail(text.Safe(path)))
	}
}

// openSavedConnection opens the profile that the command is about, and takes on its settings.
func (a *app) openSavedConnection(ctx context.Context) (*connection.Connection, error) {
	named := a.settings.Profile != ""
	if err := a.openStore(); err != nil {
		return nil, err
	}
	conn, err := a.manager.Open(ctx, a.settings.Profile)
	if diagnose.Is(err, diagnose.NotConnected) && !named && a.environmentToken() != "" {
		return nil, needsProfileError(err)
	}
	if err != nil {
		return nil, err
	}
	given := a.settings
	a.settings = conn.Settings()

	if given.Issuer != "" && given.Issuer != conn.Issuer {
		return nil, otherServerError(conn.Name, "issuer", conn.Issuer, given.Issuer)
	}
	if given.APIURL != "" && given.APIURL != conn.APIURL {
		return nil, otherServerError(conn.Name, "API", conn.APIURL, given.APIURL)
	}
	if given.ClientID != "" && !strings.EqualFold(given.ClientID, conn.ClientID) {
		const format = "profile %s belongs to the App ID %s, which is used instead of the one given"
		a.warn(fmt.Sprintf(format, conn.Name, conn.ClientID))
	}
	return conn, nil
}

// needsProfileError replaces the usual cause, which could be read as saying that the environment's token was revoked.
func needsProfileError(notConnected error) error {
	err := diagnose.From(notConnected)
	err.CertainCause = refreshTokenVariable + " is set, but this command acts only on a saved profile"
	return err.WithHint("to save that token, give it to `planday-connect login --with-refresh-token` on stdin")
}

// otherServerError refuses to send a profile's tokens to a server that they were not saved for.
func otherServerError(name, role, savedURL, givenURL string) error {
	const (
		format = "profile %s was saved for the %s %s, so its tokens do not go to %s"
		hint   = "unset --issuer, --api-url, PLANDAY_ISSUER and PLANDAY_API_URL, " +
			"or sign in there under another --profile"
	)
	return diagnose.Usagef(format, name, role, savedURL, givenURL).WithHint(hint)
}
