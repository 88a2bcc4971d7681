package source

import (
	"strings"

	"planday-connect/internal/inspect"
	"planday-connect/internal/snippet"
)

// Credentials finds the refresh token, and any App ID, in what someone gave to be imported: a file
// that env wrote, a token response, or the Token alone. The token is empty if there is none.
func Credentials(input string) snippet.Credentials {
	found := snippet.ParseEnv(input)
	// A file that uses this program's names is taken at its word: its other lines are other services' secrets.
	if found.RefreshToken == "" && found.ClientID == "" {
		found.RefreshToken = inspect.ExtractToken(withoutComments(input), "refresh_token")
	}
	return found
}

func withoutComments(input string) string {
	var kept strings.Builder
	for line := range strings.Lines(input) {
		if !strings.HasPrefix(strings.TrimSpace(line), "#") {
			kept.WriteString(line)
		}
	}
	return kept.String()
}
