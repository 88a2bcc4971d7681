package inspect

import (
	"cmp"
	"net/http"
	"strings"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/token"
)

// addCallEvidence holds a refusal by the API against the call's token, headers and path.
// The token's claims are taken at their word: they show why it was refused, and not who signed it.
func (r *Report) addCallEvidence(e *event) {
	jwt := token.Decode(e.bearer)
	isAboutPath := r.Problem.Kind == diagnose.APIForbidden || r.Problem.Kind == diagnose.APINotFound ||
		r.Status == http.StatusMethodNotAllowed
	switch {
	case r.Problem.Kind == diagnose.APIUnauthorized:
		r.addTokenEvidence(e, jwt)
	case isAboutPath && e.item.Address != "":
		r.addPathEvidence(e, jwt)
	}
}

func (r *Report) addPathEvidence(e *event, jwt token.JWT) {
	call := planday.NewCall(e.item.Method, e.item.Address+"?"+e.item.Query)
	facts := planday.FactsAbout(call, r.Status)
	if e.item.Method == "" { // An exception may name only the address.
		if r.Problem.Kind != diagnose.APIForbidden || facts.Operation == "" {
			return
		}
		r.Checks.Addf("method", diagnose.Skip, "not shown, so the call is taken for a GET; a write needs another scope")
		facts.MayNeedOthers = true
	}
	r.Problem.Call = facts
	r.Problem = apiclient.WithGranted(r.Problem, jwt.Claims.Get("scope").Words())
}

func (r *Report) addTokenEvidence(e *event, jwt token.JWT) {
	if jwt.IsAccess() {
		r.Problem = r.Problem.With(diagnose.SentAccessToken)
	}
	authorization := r.Checks.Get(authorizationCheck)
	lacksHeader := authorization.Status == diagnose.Warn && e.item.Sent.Get("Authorization") == ""
	if lacksHeader { // Then a token elsewhere in the request was never looked at.
		r.Problem = r.Problem.With(diagnose.SentNoToken)
	} else if httpclient.IsLoopbackURL(jwt.Claims.Get("iss").Text()) {
		r.Problem = r.Problem.With(diagnose.LocalIssuer)
	}
	if r.Checks.Get(clientIDCheck).Status == diagnose.Pass {
		r.Problem = r.Problem.With(diagnose.SameClientID)
	}
	// Without the call's time, a token that is valid now was valid then, but one that has expired may have been too.
	expiry := r.Checks.Get("expiry")
	if expiry.Status == diagnose.Pass {
		r.Problem = r.Problem.With(diagnose.SentLiveToken)
	}
	reason := e.item.Header.Get("WWW-Authenticate") + e.field("error_description")
	isSaidToHaveExpired := strings.Contains(reason, "token expired") || strings.Contains(reason, "token is expired")

	for _, id := range []string{bearerCheck, "use", authorizationCheck, clientIDCheck, "signature"} {
		if check := r.Checks.Get(id); check.Status == diagnose.Fail {
			check.Next = cmp.Or(check.Next, "send the access_token from the token response")
			r.blame(e, check)
			return
		}
	}
	issuesJWTs := r.expected.Issuer == planday.Issuer || httpclient.IsLoopbackURL(r.expected.Issuer)
	switch {
	case isSaidToHaveExpired, expiry.Status == diagnose.Fail && !e.time().IsZero() && !lacksHeader:
		r.Problem = r.Problem.With(diagnose.SentExpiredToken)
	case authorization.Status == diagnose.Warn:
		r.blame(e, authorization)
	case r.Checks.Get("issuer").Status == diagnose.Warn && strings.Contains(e.item.Address, planday.APIURL):
		r.Problem.LikelyCause = "the token was " + r.Checks.Get("issuer").Message
		r.Problem.Hint = "get the token from the identity server that belongs to this API"
	case expiry.Status == diagnose.Fail:
		r.Problem = r.Problem.With(diagnose.ExpiredByNow)
	case jwt.Form == token.Opaque && e.bearer != "" && !isMasked(e.bearer) && issuesJWTs:
		r.Problem = r.Problem.With(diagnose.SentNoJWT)
	case r.Checks.Get(clientIDCheck).Status == diagnose.Warn:
		r.blame(e, r.Checks.Get(clientIDCheck))
	}
}
