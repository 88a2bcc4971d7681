package inspect

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/identityserver"
	"planday-connect/internal/ordered"
	"planday-connect/internal/planday"
)

// crossChecks names the comparison of steps that covers a parameter of an exchange.
var crossChecks = map[string]string{"redirect_uri": redirectCheck, "code_verifier": pkceCheck}

// outcome is what a server answered to a request. It is empty if the input does not say.
type outcome struct {
	status int
	code   identityserver.ErrorCode
}

func outcomeOf(reply extract.Item) outcome {
	return outcome{status: reply.Status, code: identityserver.ErrorCode(reply.Fields.Get("error").Text())}
}

// isBareRefusal reports whether the server faulted the request, and the input does not say how.
func (o outcome) isBareRefusal() bool {
	isClientError := o.status >= http.StatusBadRequest && o.status < http.StatusInternalServerError
	return o.code == "" && isClientError && o.status != http.StatusTooManyRequests
}

// fits reports whether a mistake accounts for the outcome.
func (o outcome) fits(m identityserver.Mistake) bool {
	return m.IsRefused() && (o.isBareRefusal() || (o.code != "" && o.code == m.Code))
}

func (r *Report) rules() identityserver.Server {
	return identityserver.Server{AnyClientID: r.expected.Issuer != planday.Issuer, Quote: r.quote}
}

func paramsOf(fields ordered.Object) url.Values {
	params := url.Values{}
	for _, field := range fields {
		params.Add(field.Name, field.Text())
	}
	return identityserver.ReadParams(params)
}

// asPosted returns a token or revocation request. What the input does not show is taken to be right.
func (e *event) asPosted() identityserver.Request {
	request := identityserver.Request{
		Method:      cmp.Or(e.item.Method, http.MethodPost),
		ContentType: cmp.Or(e.item.Sent.Get("Content-Type"), identityserver.FormContentType),
		Form:        paramsOf(e.item.Fields),
	}
	if authorization := e.item.Sent.Get("Authorization"); !isMasked(authorization) {
		request.Authorization = authorization
	}
	return request
}

// checkRequests holds each request against the rules, once the replies and the secrets are known.
func (r *Report) checkRequests(events []*event) {
	for i, e := range events {
		if e.kind == ErrorPageStep && i > 0 && events[i-1].kind == AuthorizeStep {
			e.request = events[i-1]
		}
		learnObjects(r.secrets, e.item.Fields)

		if e.item.Kind == extract.TokenRequest {
			e.addMistakes(r.tokenMistakes(e))
		}
		if e.item.Kind == extract.Revocation {
			e.addMistakes(r.rules().Revocation(e.asPosted()))
		}
	}
}

func (r *Report) tokenMistakes(e *event) identityserver.Mistakes {
	request := e.asPosted()
	if e.isInQuery {
		request.Query = request.Form
		request.Form = nil
	}
	mistakes := r.rules().Token(request)
	if e.outcome.code == identityserver.InvalidGrant { // The server got past these, so the input misleads.
		mistakes = slices.DeleteFunc(mistakes, func(m identityserver.Mistake) bool {
			return m.IsRefused() && m.Code != identityserver.InvalidGrant
		})
	}
	if e.stage == diagnose.Exchange && !e.isInQuery {
		mistakes = append(mistakes, r.rules().Exchange(request, nil)...)
	}
	return mistakes
}

// addMistakes makes findings of the mistakes that the input is good evidence of.
func (e *event) addMistakes(mistakes identityserver.Mistakes) {
	for _, m := range mistakes {
		isCompared := e.checks.Get(crossChecks[m.Param()]).Status == diagnose.Fail
		isExcused := e.accepted && m.ID != identityserver.Secret
		if isExcused || isMasked(e.field(m.Param())) || !e.isEvident(m) {
			continue
		}
		if m.ID == identityserver.MissingClientID && e.item.Sent == nil {
			m.Next = "add it, unless a Basic header that is not shown here has it"
		}
		e.mistakes = append(e.mistakes, m)
		if !isCompared {
			e.checks = append(e.checks, checkOf(m))
		}
	}
}

// isEvident asks the reply to bear out what a log may get wrong. It may leave out a field or
// a Basic header, and the App ID in it may be another service's.
func (e *event) isEvident(m identityserver.Mistake) bool {
	switch {
	case m.ID == identityserver.MissingClientID && e.outcome.code == "":
		hasNoBasic := e.item.Sent != nil && !isMasked(e.item.Sent.Get("Authorization"))
		return hasNoBasic && e.isWhole() && e.outcome.fits(m)
	case e.lacks(m):
		return e.isWhole() && e.outcome.fits(m)
	case m.Code == identityserver.InvalidClient:
		return e.outcome.fits(m)
	default:
		return true
	}
}

// lacks reports whether a mistake is that a parameter is missing.
func (e *event) lacks(m identityserver.Mistake) bool {
	isParam := m.ID != "method" && m.ID != "body"
	return m.IsRefused() && isParam && paramsOf(e.item.Fields).Get(m.Param()) == ""
}

func (r *Report) authorizeMistakes(e *event) identityserver.Mistakes {
	params := paramsOf(e.item.Fields)
	if params.Has("scope") {
		params["scope"][0] = r.redactScope(params.Get("scope")) // Before it is split, which may cut a secret.
	}
	mistakes := r.rules().Authorize(identityserver.Request{Method: http.MethodGet, Query: params})

	return slices.DeleteFunc(mistakes, func(m identityserver.Mistake) bool {
		isShortened := m.IsLength() && isMasked(e.field(m.Param()))
		return isShortened || (e.item.Partial && e.lacks(m))
	})
}

// checkAuthorization looks at the header of an API call, unless whoever shared the input has hidden it.
func checkAuthorization(authorization string) diagnose.Checks {
	if authorization == "" || isMasked(authorization) {
		return nil
	}
	return checksOf(identityserver.CheckBearer(authorization))
}

func checkOf(m identityserver.Mistake) diagnose.Check {
	return diagnose.Check{ID: m.ID, Status: m.Severity, Message: m.Reason, Next: m.Next}
}

func checksOf(mistakes identityserver.Mistakes) diagnose.Checks {
	var checks diagnose.Checks
	for _, m := range mistakes {
		checks = append(checks, checkOf(m))
	}
	return checks
}
