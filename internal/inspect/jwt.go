package inspect

import (
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// addToken records a token and what can be found out about it offline.
func (r *Report) addToken(t Token, usedAsAccess bool) {
	r.Tokens = append(r.Tokens, t)
	r.secrets.Add(t.Raw)
	learnObjects(r.secrets, t.Header, t.Claims)
	if t.Form == token.Encrypted {
		r.Checks.Addf(t.CheckID("form"), diagnose.Skip,
			"five parts: an encrypted token (JWE), whose claims only its recipient can read")
		return
	}

	r.checkDamage(t)
	r.checkSigned(t)
	if t.NotJSON {
		return
	}
	r.checkUse(t, usedAsAccess)
	r.checkExpiry(t)
	r.checkIssuer(t)
	r.checkAudience(t)
	r.checkRepeatedClaims(t)
}

func (r *Report) checkDamage(t Token) {
	switch {
	case t.Damage != "":
		r.Checks.Addf(t.CheckID("form"), diagnose.Warn, "the token is %s; what could be read is shown", t.Damage).
			SetNext("copy it again, whole")
	case t.NotJSON:
		r.Checks.Addf(t.CheckID("form"), diagnose.Skip,
			"the token is whole, but its payload is not JSON: a signed message (JWS) with no claims")
	}
}

// checkSigned does not check the signature itself: that needs the issuer's keys, and is Verify's job.
func (r *Report) checkSigned(t Token) {
	id := t.CheckID("signature")
	if t.Header.Get("alg").Text() == "none" {
		r.Checks.Addf(id, diagnose.Fail, "the token is unsigned (alg none), so anyone could have written it")
		return
	}
	r.Checks.Addf(id, diagnose.Skip, "not checked, so nothing here is proven").
		SetNext("--verify checks it against the issuer's keys")
}

func (r *Report) checkUse(t Token, usedAsAccess bool) {
	if !t.IsID() {
		return
	}
	id := t.CheckID("use")
	switch {
	case usedAsAccess:
		r.Checks.Addf(id, diagnose.Fail,
			"this is an id_token used as an access token, which the API answers with 401").
			SetNext("send access_token instead")
	case t.Field == "":
		r.Checks.Addf(id, diagnose.Pass, "an id_token: it says who signed in, and the API does not accept it")
	}
}

func (r *Report) checkExpiry(t Token) {
	id := t.CheckID("expiry")
	if !t.Claims.Has("exp") {
		r.Checks.Addf(id, diagnose.Skip, "there is no exp to read")
		return
	}
	expiry, ok := t.Claims.Get("exp").Time()
	if !ok {
		r.Checks.Addf(id, diagnose.Warn, "exp is not a time in seconds").
			SetCause("perhaps it is in milliseconds")
		return
	}

	notBefore, _ := t.Claims.Get("nbf").Time() // 1970 if there is none.
	expired := !r.expected.Now.Before(expiry)
	switch {
	case expired && t.IsID():
		r.Checks.Addf(id, diagnose.Warn,
			"expired at %s, which is normal: an id_token only has to be valid at sign-in", text.Date(expiry))
	case expired:
		r.Checks.Addf(id, diagnose.Fail, "expired at %s", text.Date(expiry)).
			SetNext("get a new one with the refresh token")
	case r.expected.Now.Before(notBefore):
		r.Checks.Addf(id, diagnose.Warn, "not valid before %s", text.Date(notBefore)).
			SetNext("check this machine's clock")
	default:
		r.Checks.Addf(id, diagnose.Pass, "valid until %s", text.Date(expiry))
	}
}

func (r *Report) checkIssuer(t Token) {
	issuer := t.Claims.Get("iss").Text()
	if issuer != "" && strings.TrimSuffix(issuer, "/") != r.expected.Issuer {
		r.Checks.Addf(t.CheckID("issuer"), diagnose.Warn,
			"issued by %s, not by %s", r.quote(issuer), r.expected.Issuer)
	}
}

func (r *Report) checkAudience(t Token) {
	// An access token's aud is the API, so its app is named in client_id.
	apps := t.Claims.Get("client_id").List()
	if t.IsID() {
		apps = t.Claims.Get("aud").List()
	}
	if r.expected.ClientID == "" || len(apps) == 0 {
		return
	}

	id := t.CheckID("audience")
	isThisApp := func(app string) bool { return strings.EqualFold(app, r.expected.ClientID) }
	if slices.ContainsFunc(apps, isThisApp) {
		r.Checks.Addf(id, diagnose.Pass, "issued to this app")
		return
	}
	r.Checks.Addf(id, diagnose.Fail, "this is another app's token: it was issued to %s, not to %s",
		r.quote(strings.Join(apps, " ")), text.Safe(r.expected.ClientID))
}

func (r *Report) checkRepeatedClaims(t Token) {
	if name := firstRepeatedName(t.Claims); name != "" {
		r.Checks.Addf(t.CheckID("duplicates"), diagnose.Warn,
			"%s appears more than once, and libraries disagree on which counts", r.quote(name))
	}
}
