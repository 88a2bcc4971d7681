package view

import (
	"fmt"
	"runtime"
	"strconv"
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
func (r Report) String() string {
	title := []theme.Row{theme.Heading("", "planday-connect report. Tokens, codes and verifiers are hidden.")}
	var problem []theme.Row
	if r.Err != nil {
		problem = ProblemRows(diagnose.Explain(r.Err))
	}
	rows := joinSections(title, r.settingRows(), problem, theme.Checks(r.Checks))
	summary := theme.Plain(desktop.Facts{UTF8: true}).Print(rows)

	var report strings.Builder
	report.WriteString(r.Trace.Secrets.Text(summary))
	for _, entry := range r.Trace.Entries() {
		fmt.Fprintf(&report, "\n%s\n%s", text.Date(entry.Reply.At), r.Trace.Format(entry, false))
	}
	return report.String()
}

func (r Report) settingRows() []theme.Row {
	rows := []theme.Row{
		theme.Field("Written", text.Date(r.Now)),
		theme.Field("Version", r.Version+" on "+runtime.GOOS+"/"+runtime.GOARCH),
		theme.Field("Issuer", r.Settings.Issuer),
		theme.Field("API", r.Settings.APIURL),
	}
	// A value that is no App ID may be the Token, pasted into the wrong place.
	if clientID, err := config.ParseClientID(r.Settings.ClientID, r.Settings.Issuer); err == nil {
		rows = append(rows, theme.Field("App ID", clientID))
	}
	return append(rows,
		theme.Field("Redirect URL", r.Settings.RedirectURI),
		theme.Field("Scopes", strings.Join(r.Settings.Scopes, " ")),
		theme.Field("PKCE and nonce", strconv.FormatBool(!r.Settings.Minimal)),
	)
}
