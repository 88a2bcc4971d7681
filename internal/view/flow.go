package view

import (
	"cmp"
	"net/http"
	"slices"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
	"planday-connect/internal/protocol"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// Flow is what this run has seen of one connection.
type Flow struct {
	Trace     *httpclient.Trace
	SigningIn bool                // A sign-in was begun, even if it got as far as no request.
	Held      *httpclient.Request // The exchange, while it waits to be sent.
	Stopped   *diagnose.Diagnosis // Why the flow went no further, if it failed.
}

// flowRow is an arrow before it is put into words.
type flowRow struct {
	step    protocol.Step
	status  diagnose.Status   // Empty for a step that is yet to come.
	entry   *httpclient.Entry // Nil if nothing was seen of it.
	isHeld  bool
	problem *diagnose.Diagnosis
}

// earlierSignIn stands for steps 1 to 5 of a connection that was saved or imported.
const earlierSignIn protocol.Step = "Sign-in"

// FlowTab returns the tab that draws a diagram.
func FlowTab(diagram *theme.Diagram) theme.Tab { return theme.Tab{Title: "Flow", Diagram: diagram} }

// RequestDiagram returns the flow of a sign-in that waits for the browser to open an address.
func RequestDiagram(authorizeURL string) *theme.Diagram {
	trace := &httpclient.Trace{}
	trace.RecordBrowser(protocol.Authorize, authorizeURL, "", time.Time{})
	return Flow{Trace: trace}.Diagram()
}

// Diagram draws what happened, and then the steps that have not.
func (f Flow) Diagram() *theme.Diagram {
	rows := append(seenRows(f.Trace.Earlier()), f.rows()...)
	return &theme.Diagram{
		Lanes:  [3]string{"Browser", "This program", "Planday"},
		Length: len(rows),
		Start:  firstChoice(rows),
		Arrow:  func(i int) theme.Arrow { return rows[i].arrow(f.Trace) },
		Detail: func(i int, reveal bool) theme.Detail { return rows[i].detail(f.Trace, reveal) },
	}
}

func (f Flow) rows() []flowRow {
	rows := seenRows(f.Trace.Entries())
	if f.Held != nil {
		rows = append(rows, flowRow{step: protocol.Exchange, entry: &httpclient.Entry{Request: *f.Held}, isHeld: true})
	}

	if f.SigningIn || hasStep(rows, protocol.Authorize) {
		rows = withStepsToCome(rows, protocol.SignIn...)
	} else {
		rows = slices.Insert(rows, 0, flowRow{step: earlierSignIn, status: diagnose.Skip})
	}
	if f.Stopped != nil {
		markStop(rows, f.Stopped)
	}
	return withStepsToCome(rows, protocol.Revoke)
}

// seenRows turns requests into arrows. The authorize request comes after the keys, which are fetched while its address
// is being opened.
func seenRows(entries []httpclient.Entry) []flowRow {
	var rows []flowRow
	authorize := -1
	for i := range entries {
		entry := &entries[i]
		row := flowRow{step: cmp.Or(entry.Request.Step, protocol.Call), status: statusOf(entry), entry: entry}
		switch {
		case row.step == protocol.Authorize:
			authorize = len(rows)
			rows = append(rows, flowRow{step: row.step, entry: entry})
		case row.step == protocol.Callback:
			rows = append(rows, answerRows(rows, row)...)
		case row.step == protocol.Exchange && entry.Err == nil:
			rows = append(rows, flowRow{step: row.step, status: diagnose.Pass, entry: entry})
			rows = append(rows, flowRow{step: protocol.Tokens, status: row.status, entry: entry})
		case row.step.IsPreparation() && authorize >= 0 && !hasStep(rows, protocol.Exchange):
			rows = slices.Insert(rows, authorize, row)
			authorize++
		default:
			rows = append(rows, row)
		}
	}

	if authorize >= 0 && hasStep(rows, protocol.Callback) { // Only the answer shows that the request arrived.
		rows[authorize].status = diagnose.Pass
	}
	return rows
}

// answerRows returns a callback, after the consent that it tells of unless an earlier paste has told of that.
func answerRows(before []flowRow, callback flowRow) []flowRow {
	if hasStep(before, protocol.Consent) {
		return []flowRow{callback}
	}
	consent := flowRow{step: protocol.Consent, status: diagnose.Pass, entry: callback.entry}
	if refusalIn(callback.entry) != "" {
		consent.status = diagnose.Fail
		callback.status = diagnose.Warn
	}
	return []flowRow{consent, callback}
}

func refusalIn(callback *httpclient.Entry) string {
	return ordered.Query(callback.Request.URL).Get("error").Text()
}

func statusOf(entry *httpclient.Entry) diagnose.Status {
	if entry.Request.Step.IsBrowsers() || entry.Reply.OK() {
		return diagnose.Pass
	}
	if entry.Purpose == connection.ProvingRevocation && entry.Reply.Status == http.StatusBadRequest {
		return diagnose.Pass // The refusal is the proof.
	}
	return diagnose.Fail
}

func hasStep(rows []flowRow, step protocol.Step) bool {
	return slices.ContainsFunc(rows, func(row flowRow) bool { return row.step == step })
}

func withStepsToCome(rows []flowRow, steps ...protocol.Step) []flowRow {
	for _, step := range steps {
		if !hasStep(rows, step) {
			rows = append(rows, flowRow{step: step})
		}
	}
	return rows
}

// markStop puts a failure on the row where the flow stopped: the latest that was refused, or else the first that did
// not happen, or else the latest reply, which was of no use.
func markStop(rows []flowRow, problem *diagnose.Diagnosis) {
	lastSeen := lastIndex(rows, func(row flowRow) bool { return row.status != "" && row.step != protocol.Keys })
	toCome := slices.IndexFunc(rows, func(row flowRow) bool { return row.status == "" })

	stop := lastSeen
	switch {
	case lastSeen >= 0 && rows[lastSeen].status == diagnose.Fail:
	case lastSeen >= 0 && rows[lastSeen].status == diagnose.Warn: // A callback that brought a refusal.
		stop = lastIndex(rows, func(row flowRow) bool { return row.step == protocol.Consent })
	case toCome >= 0:
		stop = toCome
	case rows[lastSeen].entry == nil: // It failed on this machine, before any request.
		return
	}
	rows[stop].status = diagnose.Fail
	rows[stop].problem = problem
}

func lastIndex(rows []flowRow, matches func(flowRow) bool) int {
	for i, row := range slices.Backward(rows) {
		if matches(row) {
			return i
		}
	}
	return -1
}

// firstChoice returns the row to open on: the one that needs attention, or else the latest step 1.
func firstChoice(rows []flowRow) int {
	if i := lastIndex(rows, func(row flowRow) bool { return row.isHeld || row.problem != nil }); i >= 0 {
		return i
	}
	return max(lastIndex(rows, func(row flowRow) bool { return row.step == protocol.Authorize }), 0)
}

// CodeLifeRow says how long a code is likely to live. Planday does not publish that, so it claims no more.
func CodeLifeRow(came, now time.Time) theme.Row {
	left := protocol.CodeLifetime - now.Sub(came)
	words := "likely to work for " + text.Countdown(left) + " more"
	if left <= 0 {
		words = "has probably expired; enter tries it anyway"
	}
	return theme.Meter("Code", words, left.Seconds()/protocol.CodeLifetime.Seconds())
}
