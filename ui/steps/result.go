package steps

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/snippet"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// Standing is everything that the Result screen shows.
type Standing struct {
	connection.State
	Unsaved    bool // Saving was tried and failed.
	Revocation *connection.Revocation
	Findings   []planday.Finding
	ToProbe    int // How many findings there will be; zero if no probe was started.
}

// Result shows a connection and offers what can be done with it.
type Result struct {
	*Tabs
	standing Standing
}

// NewResult returns the screen, on its Summary tab.
func NewResult(t *theme.Theme, s Standing, trace *httpclient.Trace) *Result {
	r := &Result{Tabs: NewTabs(t, nil)}
	r.own = r.keys
	r.Present(s, trace)
	return r
}

func (s Standing) revoked() bool {
	return s.Revocation != nil && (s.Revocation.Revoked || s.Revocation.Removed)
}

// Present shows a newer standing.
func (r *Result) Present(s Standing, trace *httpclient.Trace) {
	r.standing = s
	tabs := append(view.ConnectionTabs(s.State), view.HTTPTab(trace))
	if s.revoked() {
		tabs[0].Draw = func(_ int, now time.Time, _ bool) theme.Page {
			return theme.Page{Rows: slices.Concat([]theme.Row{theme.Heading(diagnose.Pass, "Disconnected from "+s.Portal.String()), {}},
				view.RevocationRows(*s.Revocation, now))}
		}
	}
	if s.Trusted() {
		tabs = append(tabs, codeTab(s.State))
	}
	if s.ToProbe > 0 {
		progress := theme.Heading("", fmt.Sprintf("Tried %d of %d scopes", len(s.Findings), s.ToProbe))
		tabs = append(tabs, theme.StaticTab("Probe", slices.Concat(
			[]theme.Row{progress, theme.Muted("One harmless GET for each. No data is shown or kept."), {}}, view.ProbeRows(s.Findings))))
	}
	r.Set(tabs)
}

func codeTab(s connection.State) theme.Tab {
	return theme.Tab{Title: "Code", Pages: len(snippet.Languages), Draw: func(page int, _ time.Time, _ bool) theme.Page {
		names := slices.Clone(snippet.Languages)
		names[page] = "[" + names[page] + "]"
		source, _ := snippet.Code(snippet.Languages[page], s.Profile) // The language is one of its own.
		return theme.Page{Copy: source, CopyName: "code", Rows: []theme.Row{
			theme.Heading("", strings.Join(names, "  ")), theme.Muted(diagnose.Command("env", s.Name) + " prints the secret that it reads."), {}, theme.Code(source),
		}}
	}}
}

func (r *Result) keys() []Key {
	s := r.standing
	var keys []Key
	if s.Trusted() && !s.revoked() {
		if s.HasRefreshToken() {
			keys = append(keys, bind("r", "refresh", "Get a new access token now").emits(Refresh))
		}
		keys = append(keys, bind("p", "probe", "Try each granted read scope with one harmless GET").emits(Probe),
			r.ask(bind("x", "revoke", "Disconnect, after asking"), "Revoke this connection? Restoring it takes a new consent.", Revoke))
	}
	back, quit := bind("esc", "back", "Go back to the start, to sign in again").emits(Back), quitKey()
	if s.Unsaved && !s.revoked() {
		const question = "This connection is not saved. Leave it anyway?"
		keys = append(keys, bind("s", "save again", "Try again to save the connection").emits(SaveAgain))
		back, quit = r.ask(back, question, Back), r.ask(quit, question, Quit)
	}
	return append(keys, reportKey(), back, helpKey(), quit)
}

func reportKey() Key {
	return bind("w", "report", "Write a report without secrets, safe to send to Planday's support").emits(Report)
}
