package inspect

import (
	"fmt"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/identityserver"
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
		"the code is used twice: step %d already sent it, and even a failed exchange uses it up", first)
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
func (t *timeline) findOrigins(x exchange) {
	e := x.event
	if callback := t.callbacks[codeKey(e.grant)]; callback != nil {
		e.origins = callback.origins
		e.isSure = true
		e.hasIssuedGrant = callback.field("code") == e.grant
		if !e.hasIssuedGrant {
			e.checks.Addf(codeCheck, diagnose.Fail,
				"the code is encoded differently from the one in step %d", callback.number).
				SetNext("decode it once and encode it once")
		}
		return
	}

	for _, authorize := range t.authorizes {
		if x.hasVerifierOf(authorize) {
			e.origins = []*event{authorize}
			e.isSure = true
			return
		}
	}
	e.origins = slices.DeleteFunc(slices.Clone(t.authorizes), func(authorize *event) bool {
		return authorize.answered && e.grant != "" && len(t.callbacks) > 0 // Its code is known, and is not this one.
	})
}

// exchange is a request that sends a code.
type exchange struct {
	*event
	posted identityserver.Request
}

// A comparison holds an exchange against one authorize request.
type comparison func(authorize *event) (verdict diagnose.Status, message string)

// compare finds fault with an exchange only if it fits none of the requests that it may belong to.
func (x exchange) compare(id string, with comparison) {
	var fault diagnose.Checks
	for _, authorize := range x.origins {
		verdict, message := with(authorize)
		switch {
		case verdict == diagnose.Skip:
			return
		case verdict == diagnose.Pass:
			x.checks.Addf(id, verdict, "%s in step %d", message, authorize.number)
			return
		case !x.isSure:
			verdict = diagnose.Warn
			message += ", if that is the same sign-in"
		}
		fault = diagnose.Checks{{ID: id, Status: verdict, Message: message}}
	}
	x.checks = append(x.checks, fault...)
}

// mistakeIn asks the rules about one parameter. They are given no way to quote a value.
func (x exchange) mistakeIn(param string, authorize *event) (identityserver.Mistake, bool) {
	return identityserver.Server{}.Exchange(x.posted, &identityserver.Origin{
		Name:            fmt.Sprintf("step %d", authorize.number),
		ClientID:        authorize.field("client_id"),
		RedirectURI:     authorize.field("redirect_uri"),
		Challenge:       authorize.field("code_challenge"),
		ChallengeMethod: authorize.field("code_challenge_method"),
	}).About(param)
}

func (x exchange) judge(param string, authorize *event, passMessage string) (diagnose.Status, string) {
	if mistake, found := x.mistakeIn(param, authorize); found {
		return diagnose.Fail, mistake.Reason
	}
	return diagnose.Pass, passMessage
}

func (x exchange) compareRedirect(authorize *event) (diagnose.Status, string) {
	if authorize.value("redirect_uri") == "" || !x.shows("redirect_uri") {
		return diagnose.Skip, ""
	}
	return x.judge("redirect_uri", authorize, "redirect_uri is the same as")
}

func (x exchange) comparePKCE(authorize *event) (diagnose.Status, string) {
	hasNoPKCE := x.field("code_verifier") == "" && authorize.field("code_challenge") == ""
	if hasNoPKCE || !authorize.shows("code_challenge") || !x.shows("code_verifier") {
		return diagnose.Skip, ""
	}
	return x.judge("code_verifier", authorize, "the PKCE verifier matches the challenge")
}

// hasVerifierOf reports whether the verifier fits a request's challenge, even if it is too short or too long.
func (x exchange) hasVerifierOf(authorize *event) bool {
	if x.value("code_verifier") == "" || authorize.value("code_challenge") == "" {
		return false
	}
	mistake, found := x.mistakeIn("code_verifier", authorize)
	return !found || mistake.IsLength()
}

func (x exchange) compareApp(authorize *event) (diagnose.Status, string) {
	if id := x.posted.ClientID(); id == "" || isMasked(id) || authorize.appID() == "" {
		return diagnose.Skip, ""
	}
	return x.judge("client_id", authorize, "the App ID is the same as")
}

// shows reports whether the input tells a field's value, or that the message had none.
func (e *event) shows(name string) bool {
	return !isMasked(e.field(name)) && (e.field(name) != "" || e.isWhole())
}

// isWhole reports whether a field that is missing from the input was missing from the message too.
func (e *event) isWhole() bool {
	if e.item.Partial || e.item.JSONErr != nil || len(e.item.Fields) == 0 {
		return false
	}
	return !strings.HasSuffix(e.item.Fields[len(e.item.Fields)-1].Text(), "...")
}
