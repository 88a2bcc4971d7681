package inspect

import (
	"errors"
	"net/http"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
	"planday-connect/internal/token"
)

// explainEvent makes r the report on one step.
func (r *Report) explainEvent(e *event) error {
	item := e.item
	r.Status = item.Status
	r.Layers = item.Layers
	if at := e.time(); !at.IsZero() { // A token that was good then is not at fault for having expired since.
		r.expected.Now = at
	}
	learnObjects(r.secrets, item.Fields)

	switch {
	case e.kind == APICallStep:
		r.explainAPICall(e)
	case item.Kind == extract.AuthorizeRequest, item.Kind == extract.Callback, item.Kind == extract.ErrorPage:
		r.explainAddress(e)
	case item.Kind == extract.TokenRequest:
		r.Kind = TokenRequest
		r.Fields = item.Fields
	case item.Kind == extract.Revocation:
		r.explainRevocation(e)
	case item.Kind == extract.TokenReply:
		r.explainTokens(item)
	case item.Kind == extract.ErrorReply, e.refused():
		r.explainError(e)
	default:
		r.Kind = TokenResponse
		r.Checks.Addf("input", diagnose.Skip, "only the reply's status is in the input, not its body")
	}

	r.checkJSONErr(item)
	r.checkSharedError(item)
	r.Checks = append(r.Checks, e.checks...)
	r.addEvidence(e)
	r.adviseAfterRetry(e)
	return r.tokenError()
}

// tokenError refuses a token that is nested too deeply to read.
func (r *Report) tokenError() error {
	for _, t := range r.Tokens {
		if t.Err != nil {
			return UnreadableInput(t.Err)
		}
	}
	return nil
}

func (r *Report) checkJSONErr(item extract.Item) {
	if item.JSONErr == nil || len(item.Fields) == 0 {
		return
	}
	how := "malformed"
	if errors.Is(item.JSONErr, ordered.ErrCut) {
		how = "cut short"
	}
	lastField := r.quote(item.Fields[len(item.Fields)-1].Name)
	r.Checks.Addf("input", diagnose.Warn, "the JSON is %s after %s, so the rest is not shown", how, lastField)
}

// checkSharedError says when a verdict rests on nothing but a word such as access_denied.
func (r *Report) checkSharedError(item extract.Item) {
	if item.Kind == extract.ErrorReply && item.Uncertain && item.Partial && item.Status == 0 {
		r.Checks.Addf("input", diagnose.Warn,
			"only the error's name points to OAuth, and other programs use it too").
			SetNext("give the whole reply to be sure")
	}
}

// explainError explains a reply that failed: by its body, unless its status says more.
func (r *Report) explainError(e *event) {
	item := e.item
	r.Kind = ErrorResponse
	r.Fields = item.Fields
	switch {
	case item.Fields.Get("error").IsString(): // The server answered, whatever a proxy did to another request.
		r.Problem = r.oauthProblem(stageOf(e), item.Fields)
	case item.Tunnel != 0:
		r.Problem = httpclient.TunnelRefusal("the proxy", item.Status, item.Tunnel == extract.RefusedWithLogin)
		return
	case item.Fields != nil:
		r.Problem = r.apiProblem(item.Fields)
	}

	isUnexplained := r.Problem == nil || r.Problem.Kind == diagnose.OtherOAuthError
	statusSaysMore := isUnexplained || r.Status >= http.StatusInternalServerError
	if statusSaysMore && r.Status >= http.StatusMultipleChoices {
		r.explainStatus(e)
	}
	if r.Problem == nil { // A redirect, or an error with no status.
		r.Problem = diagnose.New(diagnose.BadReply)
	}
}

// stageOf also goes by a grant_type or a traceback that a program has logged along with the error.
func stageOf(e *event) diagnose.Stage {
	switch grant := e.field("grant_type"); {
	case grant == "authorization_code":
		return diagnose.Exchange
	case grant == "refresh_token", e.item.InRefresh:
		return diagnose.Refresh
	default:
		return e.stage
	}
}

func (r *Report) explainStatus(e *event) {
	reply := httpclient.Reply{Status: r.Status, Header: e.item.Header, Body: []byte(e.item.Body)}
	isFromIssuer := e.stage != diagnose.AnyToken || isTokenEndpoint(e.item.Address)
	switch {
	case e.kind == APICallStep, !isFromIssuer:
		r.Problem = apiclient.ErrorFromReply(reply, r.secrets.Text)
	case r.Problem == nil, r.Status >= http.StatusInternalServerError:
		r.Problem = reply.Unexpected("the server", r.secrets.Text)
	}

	isRefusal := r.Status == http.StatusBadRequest || r.Status == http.StatusUnauthorized
	if isRefusal && r.Problem.Kind == diagnose.BadReply && e.item.Body == "" {
		r.Problem.OnlySuspect = reasonInBody
		r.Problem.Hint = "have your program print the reply's body too, and inspect that"
	}
}

func (r *Report) explainAPICall(e *event) {
	jwt := token.Decode(e.bearer)
	if e.refused() {
		r.explainError(e)
	} else {
		r.Kind = formKinds[jwt.Form]
	}
	if r.Problem != nil && r.Problem.Kind == diagnose.OtherOAuthError { // A challenge, without its status.
		r.Problem = challengeProblem(e.field("error"), r.Problem)
	}

	const usedAsAccess = true
	if jwt.Form != token.Opaque {
		r.addToken(Token{JWT: jwt}, usedAsAccess)
	}
}

// challengeProblem explains the errors of RFC 6750, section 3.1.
func challengeProblem(code string, problem *diagnose.Error) *diagnose.Error {
	switch code {
	case "invalid_token":
		problem.Kind = diagnose.APIUnauthorized
	case "insufficient_scope":
		problem.Kind = diagnose.APIForbidden
	}
	return problem
}

func (r *Report) explainRevocation(e *event) {
	if e.refused() {
		r.explainError(&event{kind: RevocationStep, item: e.answer, stage: diagnose.Revoke})
		return
	}
	r.Kind = RevocationRequest
	r.Fields = e.item.Fields
}
