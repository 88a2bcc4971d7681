package inspect

import (
	"fmt"
	"net/http"
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
)

// isOutage reports whether a status says only that the server could not answer just then.
func isOutage(status int) bool {
	return status >= http.StatusInternalServerError || status == http.StatusTooManyRequests
}

// awaitRetry remembers a failure that a program may get past by itself.
func (t *timeline) awaitRetry(e *event) {
	wantsNewToken := e.kind == APICallStep && e.item.Status == http.StatusUnauthorized
	if isOutage(e.item.Status) || wantsNewToken {
		e.path = pathOf(e.item.Address)
		t.retriable = appendRecent(t.retriable, e)
	}
}

// markRetried tells the earlier failures of a token request or an API call that one like it has now worked.
func (t *timeline) markRetried(kind StepKind, success extract.Item) {
	if len(t.retriable) == 0 {
		return
	}
	path := pathOf(success.Address)
	t.retriable = slices.DeleteFunc(t.retriable, func(e *event) bool {
		isSameCall := e.path == path && (e.item.Method == "" || e.item.Method == success.Method)
		if e.kind != kind || (kind == APICallStep && !isSameCall) {
			return false
		}
		e.workedAt = fmt.Sprintf("on line %d", success.Line)
		if success.Entry != 0 {
			e.workedAt = fmt.Sprintf("in entry %d", success.Entry)
		}
		return true
	})
}

// isOvercome reports whether e is an outage that had ended by a later request.
func (e *event) isOvercome() bool { return e.workedAt != "" && isOutage(e.item.Status) }

// adviseAfterRetry replaces the advice for a failure that the input shows to be over.
func (r *Report) adviseAfterRetry(e *event) {
	switch {
	case r.Problem == nil, e.workedAt == "":
	case e.isOvercome():
		r.Problem.Hint = "nothing, unless it happens often: a later request worked, " + e.workedAt
	default: // The call that worked may have been another portal's.
		r.Problem.Hint = fmt.Sprintf("nothing, if the call that worked %s was its retry; otherwise %s",
			e.workedAt, diagnose.Explain(r.Problem).Next)
	}
}
