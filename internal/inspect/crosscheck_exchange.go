package inspect

import (
	"crypto/sha256"
	"encoding/base64"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
)

func (t *timeline) checkCodeReuse(e *event) {
	first := t.history.get(e.grant).sent
	e.isRetry = t.history.get(e.grant).outage
	if first == 0 {
		t.history.update(e.grant, func(r *record) { r.sent = e.number })
		return
	}
	if slices.ContainsFunc(t.waiting, func(earlier *event) bool { return earlier.number == first }) {
		e.sentBefore = first
		return
	}
	addCodeReuse(e, first)
}

func addCodeReuse(e *event, first int) {
	e.checks.Addf(reuseCheck, diagnose.Fail,
		"the code is used twice: step %d already sent it, and any exchange spends it", first)
}

// checkSentTogether tells a code that was sent twice at once from a request that was logged twice.
func checkSentTogether(e *event) {
	switch {
	case e.sentBefore == 0:
		return
	case e.answered:
		addCodeReuse(e, e.sentBefore)
	default:
		e.checks.Addf(reuseCheck, diagnose.Warn,
			"step %d has the same code: it is used twice, unless one request was logged twice", e.sentBefore)
	}
}

// findOrigins finds the authorize requests that an exchange may belong to: by its code, or else by its verifier.
func (t *timeline) findOrigins(e *event) {
	if callback := t.callbacks[codeKey(e.grant)]; callback != nil {
		e.origins = callback.origins
		e.isSure = true
		if callback.field("code") != e.grant {
			e.checks.Addf(codeCheck, diagnose.Fail,
				"the code is encoded differently from the one in step %d", callback.number).
				SetNext("decode it once and encode it once")
		}
		return
	}

	for _, authorize := range t.authorizes {
		if verdict, _ := comparePKCE(e, authorize); verdict == diagnose.Pass {
			e.origins = []*event{authorize}
			e.isSure = true
			return
		}
	}
	e.origins = slices.DeleteFunc(slices.Clone(t.authorizes), func(authorize *event) bool {
		return authorize.answered && e.grant != "" && len(t.callbacks) > 0 // Its code is known, and is not this one.
	})
}

// A comparison holds an exchange against one authorize request. Its message has a place for that step's number.
type comparison func(exchange, authorize *event) (verdict diagnose.Status, message string)

// compare finds fault with an exchange only if it fits none of the requests that it may belong to.
func compare(e *event, id string, with comparison) {
	var fault diagnose.Checks
	for _, authorize := range e.origins {
		verdict, message := with(e, authorize)
		switch {
		case verdict == diagnose.Skip:
			return
		case verdict == diagnose.Pass:
			e.checks.Addf(id, verdict, message, authorize.number)
			return
		case !e.isSure:
			verdict = diagnose.Warn
			message += ", if that is the same sign-in"
		}
		fault = nil
		fault.Addf(id, verdict, message, authorize.number)
	}
	e.checks = append(e.checks, fault...)
}

func compareRedirect(exchange, authorize *event) (diagnose.Status, string) {
	sent, asked := exchange.field("redirect_uri"), authorize.value("redirect_uri")
	switch {
	case asked == "", isMasked(sent), sent == "" && !exchange.isWhole():
		return diagnose.Skip, ""
	case sent == asked:
		return diagnose.Pass, "redirect_uri is the same as in step %d"
	case sent == "":
		return diagnose.Fail, "redirect_uri is missing, and must repeat the one in step %d"
	case strings.EqualFold(sent, asked):
		return diagnose.Fail, "redirect_uri differs in letter case from the one in step %d"
	case strings.TrimRight(sent, "/") == strings.TrimRight(asked, "/"):
		return diagnose.Fail, "redirect_uri differs by a trailing slash from the one in step %d"
	case codeKey(sent) == codeKey(asked):
		return diagnose.Fail, "redirect_uri differs in its encoding from the one in step %d"
	default:
		return diagnose.Fail, "redirect_uri differs from the one in step %d"
	}
}

func comparePKCE(exchange, authorize *event) (diagnose.Status, string) {
	verifier, challenge := exchange.field("code_verifier"), authorize.value("code_challenge")
	switch {
	case challenge == "", isMasked(verifier), verifier == "" && !exchange.isWhole():
		return diagnose.Skip, ""
	case verifier == "":
		return diagnose.Fail, "there is no PKCE verifier for the challenge in step %d"
	}

	want := verifier
	if authorize.field("code_challenge_method") == "S256" {
		digest := sha256.Sum256([]byte(verifier))
		want = base64.RawURLEncoding.EncodeToString(digest[:])
	}
	if challenge != want {
		return diagnose.Fail, "the PKCE verifier does not match the challenge in step %d"
	}
	return diagnose.Pass, "the PKCE verifier matches the challenge in step %d"
}

func compareApp(exchange, authorize *event) (diagnose.Status, string) {
	switch {
	case exchange.appID() == "", authorize.appID() == "":
		return diagnose.Skip, ""
	case exchange.appID() == authorize.appID():
		return diagnose.Pass, "the App ID is the same as in step %d"
	default:
		return diagnose.Fail, "the App ID differs from the one in step %d"
	}
}

// isWhole reports whether a field that is missing from the input was missing from the message too.
func (e *event) isWhole() bool {
	if e.item.Partial || e.item.JSONErr != nil || len(e.item.Fields) == 0 {
		return false
	}
	return !strings.HasSuffix(e.item.Fields[len(e.item.Fields)-1].Text(), "...")
}
