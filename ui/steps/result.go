package steps

import (
	"slices"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/inspect"
	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const aboutRevoke = "Revoke the connection at Planday, after asking"

// Standing is everything that the Result screen shows.
type Standing struct {
	connection.State
	Unsaved    bool // Saving was tried and failed.
	Revocation *connection.Revocation
	Changes    *inspect.Comparison // What the latest call changed, if that was a refresh.
	Findings   []planday.Finding
	ToProbe    int // How many findings there will be; zero if no probe was started.
}

func (s Standing) isRevoked() bool {
	if s.Revocation == nil {
		return false
	}
	return s.Revocation.Revoked || s.Revocation.Removed
}

// Result shows a connection and offers what can be done with it.
type Result struct {
	*Tabs
	api  *apiTab
	code *codeTab
}

var _ Step = Result{} // Callers may hold it by value, so its state is behind pointers.

// NewResult returns the screen, on its Summary tab.
func NewResult(t *theme.Theme, s Standing, trace *httpclient.Trace) *Result {
	r := &Result{Tabs: NewTabs(t, nil), api: newAPITab(t), code: &codeTab{theme: t}}
	r.Present(s, trace)
	return r
}

// OfferTour is for the demo. Enter then starts the tour, and the API tab fills in sample values.
func (r Result) OfferTour() {
	r.api.inDemo = true
	r.firstTabKeys = r.enterKeys(r.api.standing)
}

// OfferAnotherTry has enter connect again, for a user who meant another customer.
func (r Result) OfferAnotherTry() {
	const about = "Try again, for the customer that you meant"
	r.leadingKeys = []Key{newKey("enter", "try again", about).withAction(fires(machine.Retry)).asEssential()}
}

// AskToRevoke shows the question whose yes is a Revoke action, and whose no is refusal.
func (r Result) AskToRevoke(s connection.State, refusal Action) {
	r.pending = &confirmation{question: view.RevocationQuestion(s), action: Revoke, refusal: refusal}
}

// Present shows a newer Standing, and switches to the tab with the news of a probe, refresh or revocation.
func (r Result) Present(s Standing, trace *httpclient.Trace) {
	flow := view.Flow{Trace: trace, Stopped: untrustedDiagnosis(s)}.Diagram()
	pages := append(view.ConnectionTabs(s.State), view.FlowTab(flow))
	pages[0].Aside = flow
	checksTab := slices.IndexFunc(pages, func(page theme.Tab) bool { return page.Title == view.ChecksTitle })
	if s.Changes != nil {
		pages[checksTab] = view.ChecksTabAfterRefresh(s.Checks, s.Changes)
	}
	if s.isRevoked() {
		pages[0] = revokedTab(pages[0], s)
	}
	tabs := pagesOf(r.theme, pages...)
	if s.Trusted() {
		tabs = append(tabs, r.code, r.api)
	}
	r.code.state = s.State
	r.api.present(s, trace)
	r.set(append(tabs, pagesOf(r.theme, view.ConnectionJSONTab(s.State, trace))...))
	r.firstTabKeys = r.enterKeys(s)
	r.trailingKeys = r.keysFor(s)

	probeBegins := s.ToProbe > 0 && len(s.Findings) == 0
	switch {
	case s.Revocation != nil:
		r.selectTab(0)
	case s.Changes != nil && len(s.Changes.Differences) > 0:
		r.selectTab(checksTab)
	case probeBegins:
		r.showProbe()
	}
}

func untrustedDiagnosis(s Standing) *diagnose.Diagnosis {
	if s.Trusted() {
		return nil
	}
	return diagnose.Explain(s.Checks.Err())
}

// enterKeys returns the one next step that the connection has, if it has one.
func (r Result) enterKeys(s Standing) []Key {
	switch {
	case !s.Trusted() || s.isRevoked():
		return nil
	case s.Rejected:
		return []Key{reconnectKey("enter").asEssential()}
	case r.api.inDemo:
		const about = "See what the app can read, an hour pass, and the customer disconnect"
		return []Key{newKey("enter", "tour", about).withAction(fires(machine.StartTour))}
	default:
		return nil
	}
}

func (r Result) keysFor(s Standing) []Key {
	var keys []Key
	if s.Trusted() && !s.isRevoked() {
		if s.Rejected { // Its token is not sent again.
			keys = append(keys, reconnectKey("r"))
		} else if s.HasRefreshToken() {
			keys = append(keys, newKey("r", "refresh", "Get a new access token now").withAction(Refresh))
		}
		probe := newKey("t", "try scopes", "Try each granted read scope with one harmless GET").withAction(Probe)
		revoke := newKey("x", "revoke", aboutRevoke).withHandler(func() { r.AskToRevoke(s.State, None) })
		keys = append(keys, probe, revoke)
	}

	if s.Unsaved && !s.isRevoked() {
		save := newKey("s", "save again", "Try again to save the connection").withAction(SaveAgain)
		keys = append(keys, save.asEssential())
	}
	back := backKey("Go back to the start")
	return append(keys, reportKey(), back, helpKey(), quitKey())
}

func revokedTab(summary theme.Tab, s Standing) theme.Tab {
	summary.Draw = func(_ int, now time.Time, _ bool) theme.Page {
		rows := []theme.Row{view.RevocationHeadline(*s.Revocation, s.Portal), {}}
		return theme.Page{Rows: append(rows, view.RevocationRows(*s.Revocation, now)...)}
	}
	return summary
}
