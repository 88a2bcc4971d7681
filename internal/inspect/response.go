package inspect

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// readResponse explains fields as a token or error response, and reports whether they are one.
// Complete is false if the input broke off after them.
func (r *Report) readResponse(fields token.Object, complete bool) bool {
	switch {
	case fields.Get("error").IsString():
		r.Kind = ErrorResponse
		r.Problem = r.oauthProblem(diagnose.AnyToken, fields)
	case isAPIError(fields):
		r.Kind = ErrorResponse
		r.Problem = r.apiProblem(fields)
	case hasToken(fields):
		r.Kind = TokenResponse
		if complete { // Otherwise what seems to be missing may only be past the break.
			r.checkMissingFields(fields)
		}
		r.addResponseToken(fields, "id_token")
		r.addResponseToken(fields, "access_token")
		r.checkAccessTokenHash(fields)
	default:
		return false
	}
	r.Fields = fields
	return true
}

func hasToken(fields token.Object) bool {
	return fields.Get("access_token").IsString() ||
		fields.Get("id_token").IsString() ||
		fields.Get("refresh_token").IsString()
}

// isAPIError reports whether fields have one of the API's own shapes: an error object, or problem details.
func isAPIError(fields token.Object) bool {
	isProblemDetails := fields.Has("title") && statusField(fields) >= http.StatusBadRequest
	return fields.Has("error") || isProblemDetails
}

// statusField returns the HTTP status that a body repeats, or 0.
func statusField(fields token.Object) int {
	status, _ := fields.Get("status").Seconds() // It reads any whole number, quoted or not.
	return int(status)
}

func (r *Report) apiProblem(fields token.Object) *diagnose.Error {
	status := cmp.Or(r.Status, statusField(fields))
	if status < http.StatusBadRequest {
		return diagnose.New(diagnose.APIRejected)
	}
	body, _ := fields.MarshalJSON() // An Object always marshals.
	return planday.ErrorFromReply(httpclient.Reply{Status: status, Body: body}, r.secrets.Text)
}

func (r *Report) oauthProblem(stage diagnose.Stage, fields token.Object) *diagnose.Error {
	fields = redactObject(fields, r.secrets)
	code := fields.Get("error").Text()
	if code == "access_denied" {
		stage = diagnose.Authorize
	}
	return diagnose.OAuth(stage, code, fields.Get("error_description").Text())
}

// joinedField returns a field that cannot hold blanks, joined up again if it was wrapped.
func joinedField(fields token.Object, name string) string {
	return text.JoinWrapped(fields.Get(name).Text())
}

// checkMissingFields finds what a token response should have and does not.
func (r *Report) checkMissingFields(fields token.Object) {
	if joinedField(fields, "access_token") == "" {
		r.Checks.Addf("access_token", diagnose.Fail,
			"there is no access_token, so the API cannot be called; the response is probably incomplete")
	}
	if joinedField(fields, "id_token") == "" {
		r.Checks.AddError("id_token", diagnose.Warn, diagnose.New(diagnose.NoIDToken))
	}
	if joinedField(fields, "refresh_token") == "" {
		r.Checks.AddError("refresh_token", diagnose.Warn, noRefreshTokenProblem(fields.Get("scope").Words()))
	}
	if _, ok := fields.Get("expires_in").Seconds(); !ok {
		r.Checks.Addf("expires_in", diagnose.Warn,
			"there is no readable expires_in, which some libraries take as never; "+
				"go by the access token's exp, else one hour")
	}
	if tokenType := joinedField(fields, "token_type"); !strings.EqualFold(tokenType, "Bearer") {
		r.Checks.Addf("token_type", diagnose.Warn, "token_type is %s; Planday's is Bearer", r.quote(tokenType))
	}
}

func noRefreshTokenProblem(granted []string) *diagnose.Error {
	problem := diagnose.New(diagnose.NoRefreshToken)
	if !slices.Contains(granted, "offline_access") {
		return problem
	}
	return problem.
		WithLikelyCause("this is the reply to a refresh, which need not repeat it").
		WithHint("keep using the refresh token you have")
}

// addResponseToken explains the token in one field of a response, if there is one.
func (r *Report) addResponseToken(fields token.Object, name string) {
	raw := joinedField(fields, name)
	if raw == "" {
		return
	}

	raw = strings.TrimSuffix(raw, "...") // Where someone shortened it.
	t := Token{Field: name, JWT: token.Decode(raw)}
	if t.Form == token.Opaque {
		r.Checks.Addf(t.CheckID("form"), diagnose.Skip, "not a JWT, so there is nothing to decode")
		return
	}
	usedAsAccess := name == "access_token"
	r.addToken(t, usedAsAccess)
}

// checkAccessTokenHash checks that a response's two tokens were issued together, if its id_token can tell.
func (r *Report) checkAccessTokenHash(fields token.Object) {
	idToken := token.Decode(joinedField(fields, "id_token"))
	access := joinedField(fields, "access_token")
	if access == "" || !idToken.Claims.Has("at_hash") {
		return
	}

	if !idToken.MatchesAccessToken(access) {
		r.Checks.Addf("at_hash", diagnose.Fail, "the access token is not the one this id_token was issued with")
		return
	}
	r.Checks.Addf("at_hash", diagnose.Pass, "the access token belongs to this id_token")
}
