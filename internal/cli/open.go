package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

// applyProfile is for commands that need settings and no connection. It completes the settings from the
// chosen profile and the defaults, and returns that profile, which is empty if there is none.
// One that cannot be read only warns: it must not stand in the way of a new sign-in.
func (a *app) applyProfile(ctx context.Context) (profile.Profile, error) {
	chosen := a.chooseProfile(ctx)
	saved := a.applySettingsOf(chosen)
	for _, warning := range chosen.warnings() {
		a.warnOfCheck(warning)
	}

	if chosen.err == nil {
		return saved, nil
	}
	if a.settings.Replace && diagnose.Is(chosen.err, diagnose.DamagedSelection) {
		return saved, chosen.err // Which profile is to be replaced cannot be told.
	}
	switch diagnose.From(chosen.err).Kind {
	case diagnose.NotConnected:
		return saved, nil
	case diagnose.Damaged, diagnose.DamagedSelection, diagnose.Storage:
		a.warnOf(chosen.err)
		return saved, nil
	default:
		return saved, chosen.err
	}
}

func (a *app) applySettingsOf(chosen choice) profile.Profile {
	var saved profile.Profile
	if chosen.saved != nil {
		saved = chosen.saved.Profile
	}
	a.settings.Profile = chosen.profile
	a.settings = a.settings.WithProfile(saved)
	return saved
}

// openConnection opens the connection that the command is about, and says what it passed over.
func (a *app) openConnection(ctx context.Context) (*connection.Connection, error) {
	a.choice = a.choose(ctx)
	conn, err := a.open(a.choice)
	if err != nil {
		return nil, err
	}
	for _, warning := range a.choice.warnings() {
		a.warnOfCheck(warning)
	}
	if a.flags.verbose {
		a.printStderr("note: " + text.Safe(a.choice.String()))
	}
	return conn, nil
}

// open returns the chosen connection, and takes on its settings.
func (a *app) open(chosen choice) (*connection.Connection, error) {
	if chosen.usesVariables() {
		return a.connectFromEnvironment(chosen)
	}
	if chosen.err != nil {
		if a.environmentToken() != "" {
			a.warn(refreshTokenVariable + " is set, but is not used in place of this profile; --from-env uses it")
		}
		return nil, a.suggestProfile(chosen.profile, chosen.err)
	}

	conn := chosen.saved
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

// suggestProfile adds the saved profiles that may have been meant to the error about one that does not exist.
func (a *app) suggestProfile(name string, err error) error {
	if !diagnose.Is(err, diagnose.NotConnected) {
		return err
	}
	saved, _ := a.manager.Store.Names() // They are only suggestions.
	if len(saved) == 0 || slices.Contains(saved, name) {
		return err
	}

	failure := diagnose.From(err)
	if nearest := text.Nearest(name, saved); nearest != "" {
		failure.OnlySuspect = "the name is misspelled: there is a profile named " + nearest
	}
	return failure.WithHint("`planday-connect profiles` lists the saved connections; name one with --profile or " +
		"`planday-connect profiles use NAME`, or sign in with `planday-connect login --profile " + name + "`")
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

// connectFromEnvironment returns the connection that the two variables printed by env describe.
func (a *app) connectFromEnvironment(chosen choice) (*connection.Connection, error) {
	const hint = "set both variables as `planday-connect env` prints them"
	refreshToken := a.environmentToken()
	if refreshToken == "" {
		return nil, diagnose.Usagef("--from-env was given, but %s is not set", refreshTokenVariable).WithHint(hint)
	}

	a.settings = a.settings.WithProfile(profile.Profile{})
	if a.settings.ClientID == "" {
		return nil, diagnose.Usagef("%s is set, but no App ID is in PLANDAY_CLIENT_ID", refreshTokenVariable).
			WithHint(hint)
	}
	clientID, err := config.ParseClientID(a.settings.ClientID, a.settings.Issuer)
	if err != nil {
		return nil, err
	}
	a.settings.ClientID = clientID

	if !text.IsVisibleASCII(refreshToken) || strings.EqualFold(refreshToken, clientID) {
		return nil, diagnose.Usagef("%s does not hold a refresh token", refreshTokenVariable).WithHint(hint)
	}
	a.settings.Profile = chosen.profile // For the command that imports a rescue file.
	return a.manager.FromEnvironment(a.settings, refreshToken), nil
}
