package inspect

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/identityserver"
)

// nameCause puts what is wrong with a request ahead of the usual causes of its refusal.
func (r *Report) nameCause(e *event) {
	if r.Problem == nil {
		return
	}
	if r.blameMistake(e) {
		return
	}

	blamed := e
	if e.request != nil && r.isBlamedOnRequest(e) {
		blamed = e.request
	}
	faults := slices.DeleteFunc(blamed.checks.WithStatus(diagnose.Fail), func(check diagnose.Check) bool {
		return check.ID == stateCheck // No server refuses anything for it.
	})
	if len(faults) == 0 {
		return
	}
	r.Problem.LikelyCause = fmt.Sprintf("in step %d, %s", blamed.number, faults[0].Explain())
	if blamed.kind == APICallStep { // Signing in again, which is the usual advice, would not help.
		r.Problem.Hint = fmt.Sprintf("correct the request in step %d", blamed.number)
	}
}

// blameMistake looks for a mistake that the rules answer as the server did, and reports whether there is one.
func (r *Report) blameMistake(reply *event) bool {
	request := cmp.Or(reply.request, reply)
	mistakes := request.mistakes
	answer := request.outcome
	if request.kind == AuthorizeStep {
		mistakes = r.authorizeMistakes(request)
		answer = outcome{status: cmp.Or(request.item.Status, http.StatusBadRequest)}
	}
	if reply.kind == ErrorPageStep { // Its address does not say which error it shows.
		answer = outcome{status: http.StatusBadRequest, code: identityserver.ErrorCode(reply.field("error"))}
	}

	i := slices.IndexFunc(mistakes, answer.fits)
	if i < 0 {
		return false
	}
	r.Problem.LikelyCause = fmt.Sprintf("in step %d, %s", request.number, checkOf(mistakes[i]).Explain())
	r.Problem.Hint = fmt.Sprintf("correct the request in step %d", request.number)
	if request.stage == diagnose.Exchange {
		r.Problem.Hint += ", and send it with a new code"
	}
	return true
}

func (r *Report) isBlamedOnRequest(reply *event) bool {
	return isTokenEndpointError(reply.field("error")) || r.Status == http.StatusBadRequest
}
