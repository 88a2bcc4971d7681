package view

import (
	"strings"
	"time"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
)

// CompareAfter is how long a sign-in waits before it shows what to compare.
const CompareAfter = 30 * time.Second

// CompareRows lists the three things whose mistakes the server never reports to the callback.
func CompareRows(s config.Settings) []theme.Row {
	return []theme.Row{
		theme.Paragraph(diagnose.Warn, "An error page in the browser? Then one of these differs from the app's:"),
		theme.Field("App ID", s.ClientID),
		theme.Field("Redirect URL", s.RedirectURI),
		theme.Field("Scopes", strings.Join(s.Scopes, " ")),
	}
}
