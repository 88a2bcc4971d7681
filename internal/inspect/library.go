package inspect

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// addLibraryError makes a library's own error the diagnosis, unless a server's refusal is that already.
func (r *Report) addLibraryError(item extract.Item) {
	raised := item.Raised
	problem := diagnose.New(diagnose.Kind(raised.Diagnosis))
	if r.Problem != nil && r.Problem.Kind == problem.Kind { // The library only passes on the server's refusal.
		r.Problem.Hint = cmp.Or(r.Problem.Hint, raised.Next)
		return
	}
	problem.Detail = fmt.Sprintf("raised by %s, line %d", raised.Library, item.Line)
	if item.Entry != 0 {
		problem.Detail = fmt.Sprintf("raised by %s, entry %d", raised.Library, item.Entry)
	}
	problem.OnlySuspect = raised.Cause
	problem.Hint = raised.Next
	if problem.Kind == diagnose.FewerScopes {
		r.nameChangedScopes(problem, raised.Rest)
	}
	if strings.HasPrefix(raised.Words, "nonce mismatch") {
		nameMissingNonce(problem, raised.Rest)
	}

	if r.Problem == nil {
		r.Problem = problem
		return
	}
	r.Checks.AddError("library", diagnose.Fail, problem)
}

// nameChangedScopes reads the two lists in oauthlib's message, whose quotes a log may have escaped.
func (r *Report) nameChangedScopes(problem *diagnose.Error, rest string) {
	lists := regexp.MustCompile(`"([^"\\]*)\\*"+ to \\*"+([^"\\]*)\\*"`).FindStringSubmatch(rest)
	if lists == nil {
		return
	}
	requested := strings.Fields(r.redactScope(lists[1]))
	granted := strings.Fields(r.redactScope(lists[2]))

	if missing := planday.Difference(requested, granted); len(missing) > 0 {
		problem.CertainCause = "the server did not grant " + text.Safe(strings.Join(missing, " ")) +
			", as when a scope is unticked on the consent page"
		return
	}
	added := text.Safe(strings.Join(planday.Difference(granted, requested), " "))
	problem.Message = "more scopes were granted than requested"
	problem.CertainCause = "the server also granted " + added + ", and oauthlib refuses any difference"
	problem.Hint = "request " + added + " too, or set OAUTHLIB_RELAX_TOKEN_SCOPE=1"
}

// nameMissingNonce reads which side had no nonce from openid-client's "expected PASSED, got: CLAIM".
func nameMissingNonce(problem *diagnose.Error, rest string) {
	switch {
	case strings.HasPrefix(rest, " undefined,"):
		problem.CertainCause = "your app did not pass the nonce that it sent with this sign-in"
	case strings.Contains(rest, "got: undefined"):
		problem.OnlySuspect = "the id_token has no nonce, so your app checks one that it did not send"
		problem.Hint = "give the same nonce to authorizationUrl, or leave out checks.nonce"
	}
}
