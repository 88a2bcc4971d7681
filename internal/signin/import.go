package signin

import (
	"context"
	"strings"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

const copyTokenHint = "copy the Token from beside the app on the API Access page"

// FindAppID returns the App ID that came with a token, or "". The two belong together.
func FindAppID(given string) string {
	found, _ := extract.FindCredentials(given) // FindToken reports that.
	return found.ClientID
}

// FindToken returns the refresh token in what someone gave to be imported for an app.
func FindToken(given, clientID string) (string, error) {
	if text.Trim(given) == "" {
		return "", diagnose.Usagef("the Token is needed").WithHint(copyTokenHint)
	}
	if len(given) > text.MaxSize {
		return "", diagnose.Usagef("that is far too long for a Token").WithHint(copyTokenHint)
	}

	found, err := extract.FindCredentials(given)
	refreshToken := found.RefreshToken
	if isAppID(refreshToken, clientID) || (!found.IsNamed && isAppID(given, clientID)) {
		return "", diagnose.Usagef("that is the App ID, not the Token").WithHint(copyTokenHint)
	}
	if err != nil {
		return "", err
	}
	if !text.IsVisibleASCII(refreshToken) {
		return "", diagnose.Usagef("there is no Token in that").WithHint(copyTokenHint)
	}
	return refreshToken, nil
}

// isAppID also knows an App ID that was copied with its label or in braces.
func isAppID(given, clientID string) bool {
	if uuid, err := config.ParseClientID(given, planday.Issuer); err == nil {
		given = uuid
	}
	return strings.EqualFold(given, clientID)
}

// Import proves a refresh token and saves it. It returns what Job.Run would.
func Import(
	ctx context.Context, manager *connection.Manager, settings config.Settings, refreshToken string,
) (*connection.Connection, error) {
	conn, err := manager.Import(ctx, settings, refreshToken)
	if diagnose.Is(err, diagnose.ImportRefused) && isShortLived(refreshToken) {
		const cause = "that looks like an access token or ID token, not the refresh token"
		return conn, diagnose.From(err).WithLikelyCause(cause)
	}
	return conn, err
}

// isShortLived is only a guess, as some servers' refresh tokens look like access tokens. So the token is tried first.
func isShortLived(given string) bool {
	jwt := token.Decode(given)
	return jwt.IsAccess() || jwt.IsID()
}
