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
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// maxReportedRequests keeps a report short enough to send. The latest ones are kept.
const maxReportedRequests = 100

// Report is what goes into a report for Planday's support.
type Report struct {
	Version  string
	Settings config.Settings
	Checks   diagnose.Checks
	Err      error
	Trace    *httpclient.Trace
	Now      time.Time
}

// String writes the report. Nothing can reveal its secrets, and it leaves out whatever may be
// personal: claims, API data, query values and a server's own words.
func (r Report) String() string {
	title := []theme.Row{theme.Heading("", "planday-connect report. Tokens, codes and verifiers are hidden.")}
	rows := joinSections(title, r.settingRows(), r.problemRows(), r.checkRows())

	var report strings.Builder
	report.WriteString(theme.Plain(desktop.Facts{UTF8: true}).Print(rows))
	entries := r.Trace.Entries()
	for _, entry := range entries[max(len(entries)-maxReportedRequests, 0):] {
		fmt.Fprintf(&report, "\n%s\n%s", text.Date(entry.Reply.At), r.Trace.Format(entry.WithoutData(), false))
	}
	return report.String()
}

func (r Report) problemRows() []theme.Row {
	if r.Err == nil {
		return nil
	}
	diagnosis := diagnose.Explain(withoutServerText(r.Err))
	diagnosis.What = r.public(diagnosis.What)
	diagnosis.Next = r.public(diagnosis.Next)
	for i, cause := range diagnosis.Causes {
		diagnosis.Causes[i] = r.public(cause)
	}
	return ProblemRows(diagnosis)
}

func (r Report) checkRows() []theme.Row {
	checks := make(diagnose.Checks, len(r.Checks))
	for i, check := range r.Checks {
		if check.Problem != nil {
			original := check.Problem
			check.Problem = withoutServerText(original)
			if check.Message == original.Error() {
				check.Message = check.Problem.Error()
			}
		}
		cause, next := check.Advice()
		checks[i] = diagnose.Check{
			ID:      check.ID,
			Status:  check.Status,
			Message: r.public(check.Message),
			Cause:   r.public(cause),
			Next:    r.public(next),
		}
	}
	return theme.Checks(checks)
}

// public takes what is secret or personal out of a sentence or a setting. All of a report's go through it.
func (r Report) public(s string) string {
	return redact.Message(r.Trace.Secrets.Text(s))
}

// withoutServerText returns a copy of err with nothing from a reply's body but an error code.
func withoutServerText(err error) *diagnose.Error {
	public := diagnose.From(err)
	public.Description = ""
	public.Excerpt = ""
	if public.Kind == diagnose.OtherOAuthError && !redact.IsErrorCode(public.Detail) {
		public.Detail = ""
	}
	if public.Err != nil && public.Kind != diagnose.Other && public.Kind != diagnose.Cancelled {
		public.Err = withoutServerText(public.Err)
	}
	return public
}

func (r Report) settingRows() []theme.Row {
	rows := []theme.Row{
		theme.Field("Written", text.Date(r.Now)),
		theme.Field("Version", r.Version+" on "+runtime.GOOS+"/"+runtime.GOARCH),
		theme.Field("Issuer", r.public(r.Settings.Issuer)),
		theme.Field("API", r.public(r.Settings.APIURL)),
	}
	// A value that is no App ID may be the Token, pasted into the wrong place.
	if clientID, err := config.ParseClientID(r.Settings.ClientID, r.Settings.Issuer); err == nil {
		rows = append(rows, theme.Field("App ID", clientID))
	}
	return append(rows,
		theme.Field("Redirect URL", r.public(r.Settings.RedirectURI)),
		theme.Field("Scopes", r.public(strings.Join(r.Settings.Scopes, " "))),
		theme.Field("PKCE and nonce", strconv.FormatBool(!r.Settings.Minimal)),
	)
}
