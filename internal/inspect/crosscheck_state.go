package inspect

import (
	"net/url"
	"slices"
	"strings"
	"unicode"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// checkState finds the authorize request that a callback answers.
func (t *timeline) checkState(e *event) {
	state := e.field("state")
	if isMasked(state) {
		return
	}
	e.origins = slices.Clone(t.byState[stateKey(state)])
	if len(e.origins) == 0 {
		e.isUnmatched = len(t.authorizes) > 0
		e.suspects = slices.DeleteFunc(slices.Clone(t.authorizes), func(authorize *event) bool {
			goesElsewhere := e.item.Address != "" && !e.isRedirectOf(authorize)
			return authorize.answered || goesElsewhere || isMasked(authorize.field("state"))
		})
		return
	}

	e.isSure = true
	answered := e.origins[len(e.origins)-1]
	if open := slices.IndexFunc(e.origins, func(authorize *event) bool { return !authorize.answered }); open >= 0 {
		answered = e.origins[open]
	}
	answered.answered = true
	switch {
	case strings.Count(state, "+") < strings.Count(answered.field("state"), "+"):
		e.checks.Addf(stateCheck, diagnose.Warn,
			"a plus in the state that step %d sent is not encoded here; "+
				"unless the log decoded it, your app reads it as a space", answered.number)
	case state == answered.field("state") && hasLostPlus(state):
		e.checks.Addf(stateCheck, diagnose.Warn,
			"the state looks like Base64 with a space for each plus; unless the log decoded it, "+
				"step %d did not encode the plus, and your app gets back another state than it kept", answered.number)
	case state != "":
		e.checks.Addf(stateCheck, diagnose.Pass, "the state is the one that step %d sent", answered.number)
	}
}

// hasLostPlus reports whether a state is Base64 but for its spaces, and is not words.
func hasLostPlus(state string) bool {
	const minLength, minInnerCapitals = 16, 3
	if len(state) < minLength || !strings.Contains(state, " ") || state == strings.ToUpper(state) {
		return false
	}
	innerCapitals := 0
	for i, r := range state {
		if i > 0 && state[i-1] != ' ' && unicode.IsUpper(r) {
			innerCapitals++
		}
	}
	return text.IsAlphanumericOr(state, " /=") && innerCapitals >= minInnerCapitals
}

// stateKey is the same whether or not a log has decoded an address, after which a plus reads as a space.
func stateKey(state string) string { return strings.ReplaceAll(state, " ", "+") }

// checkUnknownState waits for the end of the input, since a request that gets its own callback later is not at fault.
func checkUnknownState(e *event) {
	e.suspects = slices.DeleteFunc(e.suspects, func(authorize *event) bool { return authorize.answered })
	if len(e.suspects) == 0 {
		if e.isUnmatched {
			e.checks.Addf(stateCheck, diagnose.Skip,
				"not compared: this callback's authorize request is not in the input")
		}
		return
	}
	authorize := e.suspects[len(e.suspects)-1]
	got, sent := e.field("state"), authorize.field("state")

	switch {
	case got == "" && e.item.Partial, sent == "":
		return
	case got == "":
		e.checks.Addf(stateCheck, diagnose.Fail, "there is no state, though step %d sent one", authorize.number)
	case codeKey(got) == codeKey(sent):
		e.checks.Addf(stateCheck, diagnose.Fail,
			"the state is encoded differently from the one that step %d sent", authorize.number)
	case isCutFrom(got, sent), isCutFrom(sent, got):
		e.checks.Addf(stateCheck, diagnose.Warn,
			"the state differs from the one that step %d sent only in length", authorize.number).
			SetCause("one may be cut short")
	default:
		e.checks.Addf(stateCheck, diagnose.Fail,
			"the state differs from the one that step %d sent, so this answers another sign-in or is forged",
			authorize.number)
	}
}

func isCutFrom(part, whole string) bool {
	const minLength = 8
	return len(part) >= minLength && strings.HasPrefix(whole, part)
}

// codeKey is the same for a value and for what too much or too little encoding makes of it.
func codeKey(code string) string {
	if decoded, err := url.PathUnescape(code); err == nil {
		code = decoded
	}
	return strings.ReplaceAll(code, " ", "+")
}

func (e *event) isRedirectOf(authorize *event) bool { return e.path == authorize.path }
