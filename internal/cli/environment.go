package cli

import (
	"slices"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

const refreshTokenVariable = "PLANDAY_REFRESH_TOKEN"

func (a *app) environmentToken() string { return text.Trim(a.getenv(refreshTokenVariable)) }

// environmentReplaces reports whether the environment has a connection, and profileErr means that there is no saved
// one to use. A damaged or newer profile is not passed over: it may well be another customer's than the environment's.
func (a *app) environmentReplaces(profileErr error) bool {
	if profileErr == nil || a.environmentToken() == "" {
		return false
	}
	noProfile := []diagnose.Kind{diagnose.NotConnected, diagnose.NoFolder, diagnose.Storage}
	return slices.Contains(noProfile, diagnose.From(profileErr).Kind)
}

// connectFromEnvironment returns the connection that the two variables printed by env describe.
func (a *app) connectFromEnvironment() (*connection.Connection, error) {
	const hint = "set both variables as `planday-connect env` prints them"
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

	refreshToken := a.environmentToken()
	if !text.IsVisibleASCII(refreshToken) || strings.EqualFold(refreshToken, clientID) {
		return nil, diagnose.Usagef("%s does not hold a refresh token", refreshTokenVariable).WithHint(hint)
	}
	return a.manager.FromEnvironment(a.settings, refreshToken), nil
}
