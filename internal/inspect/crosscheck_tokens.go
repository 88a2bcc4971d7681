package inspect

import (
	"net/http"
	"slices"

	"planday-connect/internal/diagnose"
)

func (t *timeline) checkRefreshToken(e *event) {
	r := t.history.get(e.grant)
	switch {
	case r.revoked != 0:
		e.checks.Addf(refreshTokenCheck, diagnose.Fail, "this refresh token was revoked in step %d", r.revoked)
	case r.replaced != 0:
		e.checks.Addf(refreshTokenCheck, diagnose.Fail, "this refresh token was replaced in step %d", r.replaced).
			SetNext("save and send the new one")
	case r.issued != 0 && r.field != "refresh_token":
		e.checks.Addf(refreshTokenCheck, diagnose.Fail,
			"this is the %s from step %d, and not its refresh_token", r.field, r.issued).
			SetNext("send the refresh_token")
	case r.issued != 0:
		e.checks.Addf(refreshTokenCheck, diagnose.Pass, "the refresh token is the one from step %d", r.issued)
	}

	app := t.history.hash(e.appID())
	e.hasIssuedGrant = r.field == "refresh_token" && app != 0 && app == r.app
	if app != 0 && r.app != 0 && app != r.app {
		e.checks.Addf(appCheck, diagnose.Fail,
			"the App ID differs from the one that got this token in step %d", r.issued)
	}
}

func (t *timeline) checkReply(e *event) {
	if e.request != nil {
		e.request.outcome = outcomeOf(e.item)
		t.history.update(e.request.grant, func(r *record) { r.outage = isOutage(e.item.Status) })
	}
	if e.refused() {
		t.awaitRetry(e)
		return
	}
	if e.item.Status < http.StatusMultipleChoices {
		t.markRetried(TokenReplyStep, e.item)
	}
	t.history.issue(e)
	if e.request != nil {
		e.request.accepted = true
		t.checkNonce(e)
	}
}

func (t *timeline) checkNonce(e *event) {
	idToken := e.idToken()
	if !e.request.isSure || idToken.Claims == nil || idToken.Damage != "" {
		return
	}
	nonce := idToken.Claims.Get("nonce").Text()
	sentIt := func(authorize *event) bool { return authorize.value("nonce") == nonce }
	sentNone := func(authorize *event) bool { return authorize.value("nonce") == "" }
	origins := e.request.origins

	// In a log, the reply to a request that is not in it may come first. Then the nonce is another sign-in's.
	mayBeAnothers := e.item.Entry == 0 && nonce != "" && slices.ContainsFunc(t.authorizes, sentIt)
	switch i := slices.IndexFunc(origins, sentIt); {
	case i >= 0 && nonce != "":
		e.checks.Addf(nonceCheck, diagnose.Pass, "the id_token has the nonce that step %d sent", origins[i].number)
	case len(origins) > 0 && !slices.ContainsFunc(origins, sentNone) && !mayBeAnothers:
		e.checks.Addf(nonceCheck, diagnose.Fail,
			"the id_token does not have the nonce that step %d sent", origins[len(origins)-1].number)
	}
}

func (t *timeline) checkBearer(e *event) {
	if r := t.history.get(e.bearer); r.issued != 0 && r.field != "access_token" {
		e.checks.Addf(bearerCheck, diagnose.Fail,
			"the Authorization header holds the %s from step %d, and not its access_token", r.field, r.issued)
	}
}
