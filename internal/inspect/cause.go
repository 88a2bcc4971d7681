package inspect

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/identityserver"
)

// addEvidence gives the problem what the input shows about it. Package diagnose weighs that.
func (r *Report) addEvidence(e *event) {
	switch {
	case r.Problem == nil, r.Problem.Kind == diagnose.Proxy: // A proxy answers before the server sees anything.
	case e.kind == APICallStep:
		r.addCallEvidence(e)
	case r.Problem.Kind == diagnose.ServerError, r.Problem.Kind == diagnose.RateLimited: // No mistake causes these.
	default:
		r.addRequestEvidence(e)
	}
}

// addRequestEvidence holds a refusal against the OAuth request that it answers.
func (r *Report) addRequestEvidence(reply *event) {
	request := cmp.Or(reply.request, reply)
	if reply.kind == CallbackStep && len(reply.origins) == 1 {
		request = reply.origins[0]
	}
	mistakes := request.mistakes
	answer := request.outcome
	if request.kind == AuthorizeStep {
		mistakes = r.authorizeMistakes(request)
		answer = outcome{status: cmp.Or(request.item.Status, http.StatusBadRequest)}
	}
	if reply.kind == ErrorPageStep || reply.kind == CallbackStep { // The page's address does not say which error.
		answer = outcome{status: http.StatusBadRequest, code: identityserver.ErrorCode(reply.field("error"))}
	}
	r.Problem = r.Problem.With(factsAbout(request, mistakes)...)

	if i := slices.IndexFunc(mistakes, answer.fits); i >= 0 {
		check := checkOf(mistakes[i])
		if check.ID == identityserver.MissingClientID && request.item.Sent == nil { // A Basic header may have it.
			check.Status = diagnose.Warn
		}
		r.blame(request, check)
		return
	}
	// A server answers each fault that the comparison of steps finds with invalid_grant, or an older one's code.
	mayBeOfGrant := answer.code == identityserver.InvalidGrant || answer.code == identityserver.UnauthorizedClient
	if !mayBeOfGrant && !answer.isBareRefusal() {
		return
	}
	for _, status := range []diagnose.Status{diagnose.Fail, diagnose.Warn} {
		for _, check := range request.checks.WithStatus(status) {
			if strings.HasPrefix(check.ID, "flow.") {
				r.blame(request, check)
				return
			}
		}
	}
}

// blame makes a finding about a request the cause of its refusal. A failed check proves it, and a warning suggests it.
func (r *Report) blame(request *event, check diagnose.Check) {
	cause := check.Message
	next := "correct the request"
	if r.hasSteps {
		cause = fmt.Sprintf("in step %d, %s", request.number, cause)
		next += fmt.Sprintf(" in step %d", request.number)
	}
	switch {
	case check.ID == reuseCheck:
		next = "exchange each code once: look for a retry, or a callback that is handled twice"
	case check.ID == refreshTokenCheck && check.Next == "": // It was revoked, so the row's own advice holds.
		next = ""
	case check.Next != "":
		next += ": " + check.Next
	}
	if request.stage == diagnose.Exchange && check.ID != reuseCheck {
		next += ", and send it with a new code"
	}

	r.Problem.Hint = next
	if check.Status == diagnose.Fail {
		r.Problem.CertainCause = cause
	} else {
		r.Problem.LikelyCause = cause
	}
}

// factsAbout returns what is seen to be right about a request. What a log has left out or masked counts for nothing.
func factsAbout(request *event, mistakes identityserver.Mistakes) []diagnose.Fact {
	passed := func(id string) bool { return request.isSure && request.checks.Get(id).Status == diagnose.Pass }
	has := func(name string) bool { return request.field(name) != "" }
	isSound := request.isWhole() && len(mistakes) == 0
	isPosted := request.item.Kind == extract.TokenRequest && !request.isInQuery
	lacksPKCE := len(request.origins) == 1 && request.origins[0].isWhole() && request.isWhole() &&
		!request.origins[0].item.Fields.Has("code_challenge") && !has("code_verifier")
	hasGrant := has("code") && has("redirect_uri") && request.stage == diagnose.Exchange ||
		has("refresh_token") && request.stage == diagnose.Refresh

	var facts []diagnose.Fact
	addIf := func(holds bool, fact diagnose.Fact) {
		if holds {
			facts = append(facts, fact)
		}
	}
	addIf(request.kind == AuthorizeStep && isSound, diagnose.SoundAuthorize)
	addIf(isPosted && isSound && request.item.Sent != nil && has("client_id"), diagnose.SoundForm)
	addIf(isPosted && hasGrant, diagnose.SoundGrant)
	addIf(passed(redirectCheck), diagnose.SameRedirect)
	addIf(passed(pkceCheck) || (request.isSure && lacksPKCE), diagnose.SoundPKCE)
	addIf(request.hasIssuedGrant && (request.kind == RefreshStep || passed(appCheck)), diagnose.IssuedToThisApp)
	return facts
}
