package view

import (
	"fmt"
	"runtime"
	"strings"
	"time"

	"planday-connect/config"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// Report is what goes into a report for Planday's support.
type Report struct {
	Version  string
	Settings config.Settings
	Checks   diagnose.Checks
	Err      error
	Trace    *httpclient.Trace
	Now      time.Time
}

// String writes the report. Nothing can reveal its secrets, and it leaves out the
// claims and API data, which are personal.
func (s Report) String() string {
	rows := []theme.Row{
		theme.Heading("", "planday-connect report. Tokens, codes and verifiers are hidden."), {},
		theme.Field("Written", text.Date(s.Now)),
		theme.Field("Version", s.Version+" on "+runtime.GOOS+"/"+runtime.GOARCH),
		theme.Field("Issuer", s.Settings.Issuer),
		theme.Field("API", s.Settings.APIURL),
	}
	// A value that is no App ID may be the Token, pasted into the wrong place.
	if id, err := config.ParseClientID(s.Settings.ClientID, s.Settings.Issuer); err == nil {
		rows = append(rows, theme.Field("App ID", id))
	}
	rows = append(rows, theme.Field("Redirect URL", s.Settings.RedirectURI), theme.Field("Scopes", strings.Join(s.Settings.Scopes, " ")),
		theme.Field("PKCE and nonce", fmt.Sprint(!s.Settings.Minimal)))
	if s.Err != nil {
		rows = append(append(rows, theme.Row{}), ProblemRows(diagnose.Explain(s.Err))...)
	}
	if len(s.Checks) > 0 {
		rows = append(append(rows, theme.Row{}), theme.Checks(s.Checks)...)
	}
	report := s.Trace.Secrets.Text(theme.Plain(desktop.Facts{UTF8: true}).Print(rows))
	for _, e := range s.Trace.Entries() {
		report += "\n" + text.Date(e.Reply.At) + "\n" + s.Trace.Format(e, false)
	}
	return report
}
