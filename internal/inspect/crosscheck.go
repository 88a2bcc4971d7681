package inspect

import (
	"strings"

	"planday-connect/internal/diagnose"
)

// The checks of one step against another. Their messages quote no value: a secret in one may not be known yet.
const (
	stateCheck        = "flow.state"
	codeCheck         = "flow.code"
	reuseCheck        = "flow.code_reuse"
	redirectCheck     = "flow.redirect_uri"
	pkceCheck         = "flow.pkce"
	nonceCheck        = "flow.nonce"
	appCheck          = "flow.client_id"
	refreshTokenCheck = "flow.refresh_token"
	bearerCheck       = "flow.bearer"
)

// maxCandidates is how many open sign-ins or requests a step is compared with when nothing ties it to one.
const maxCandidates = 32

func (e *event) appID() string { return strings.ToLower(e.value("client_id")) }

func (t *timeline) checkTokenRequest(e *event) {
	switch e.stage {
	case diagnose.Exchange:
		t.checkCodeReuse(e)
		x := exchange{event: e, posted: e.asPosted()}
		t.findOrigins(x)
		x.compare(redirectCheck, x.compareRedirect)
		x.compare(pkceCheck, x.comparePKCE)
		x.compare(appCheck, x.compareApp)
	case diagnose.Refresh:
		t.checkRefreshToken(e)
	default: // The rules name its grant_type, and there is nothing to compare.
	}
}

// isExcusedBySuccess reports whether a check finds a fault for which a server would have refused the request.
func (e *event) isExcusedBySuccess(check diagnose.Check) bool {
	if check.ID == reuseCheck {
		return e.isRetry
	}
	return check.Status != diagnose.Pass
}
