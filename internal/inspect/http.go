package inspect

import (
	"fmt"
	"net/url"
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

// listed is how many requests the HTTP tab lists around the chosen one.
const listed = 5

// HTTPTab returns the requests made so far, the newest first, one to a page.
func HTTPTab(trace *httpclient.Trace) theme.Tab {
	entries := trace.Entries()
	if len(entries) == 0 {
		return theme.StaticTab("HTTP", []theme.Row{theme.Paragraph("", "No request has been made yet.")})
	}
	return theme.Tab{Title: "HTTP", Pages: len(entries), Draw: func(page int, _ time.Time, reveal bool) theme.Page {
		var rows []theme.Row
		first := max(min(page-listed/2, len(entries)-listed), 0)
		for i := first; i < min(first+listed, len(entries)); i++ {
			number := len(entries) - i
			e, bullet := entries[number-1], " "
			if i == page {
				bullet = ">"
			}
			var path string
			if u, err := url.Parse(e.Request.URL); err == nil {
				path = u.Path
			}
			rows = append(rows, theme.Item(bullet, fmt.Sprintf("%2d  %-4s  %-40s  %s", number, e.Request.Method, text.Truncate(path, 40), e.Outcome())))
		}
		chosen := entries[len(entries)-1-page]
		return theme.Page{Rows: append(rows, theme.Row{}, theme.Code(trace.Format(chosen, reveal))), Copy: trace.Curl(chosen, reveal), CopyName: "as curl"}
	}}
}

// Support is what goes into a report for Planday's support.
type Support struct {
	Version  string
	Settings config.Settings
	Checks   diagnose.Checks
	Err      error
	Trace    *httpclient.Trace
	Now      time.Time
}

// String writes the report. Nothing can reveal its secrets, and it leaves out the
// claims and API data, which are personal.
func (s Support) String() string {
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
