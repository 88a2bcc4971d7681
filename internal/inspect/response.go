package inspect

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// explainTokens explains a token response.
func (r *Report) explainTokens(reply extract.Item) {
	r.Kind = TokenResponse
	r.Fields = reply.Fields
	if reply.JSONErr == nil && !reply.Partial { // Otherwise what seems to be missing may only be missing here.
		r.checkMissingFields(reply.Fields)
	}
	r.addResponseToken(reply.Fields, "id_token")
	r.addResponseToken(reply.Fields, "access_token")
	r.checkAccessTokenHash(reply.Fields)
}

// statusField returns the HTTP status that a body repeats, or 0.
func statusField(fields ordered.Object) int {
	status, _ := fields.Get("status").Seconds() // It reads any whole number, quoted or not.
	return int(status)
}

func (r *Report) apiProblem(fields ordered.Object) *diagnose.Error {
	status := cmp.Or(r.Status, statusField(fields))
	if status < http.StatusBadRequest {
		return diagnose.New(diagnose.APIRejected)
	}
	body, _ := fields.MarshalJSON() // An Object always marshals.
	return apiclient.ErrorFromReply(httpclient.Reply{Status: status, Body: body}, r.secrets.Text)
}

func (r *Report) oauthProblem(stage diagnose.Stage, fields ordered.Object) *diagnose.Error {
	fields = redactObject(fields, r.secrets)
	code := fields.Get("error").Text()
	if code == "access_denied" {
		stage = diagnose.Authorize
	}
	return diagnose.OAuth(stage, code, fields.Get("error_description").Text())
}

// joinedField returns a field that cannot hold blanks, joined up again if it was wrapped.
func joinedField(fields ordered.Object, name string) string {
	return text.JoinWrapped(fields.Get(name).Text())
}

// checkMissingFields finds what a token response should have and does not.
func (r *Report) checkMissingFields(fields ordered.Object) {
	if joinedField(fields, "access_token") == "" {
		r.Checks.Addf("access_token", diagnose.Fail, "there is no access_token, so the API cannot be called").
			SetCause("the response is probably incomplete")
	}
	granted := fields.Get("scope").Words()
	if joinedField(fields, "id_token") == "" {
		r.Checks.AddError("id_token", diagnose.Warn, noIDTokenProblem(granted))
	}
	if joinedField(fields, "refresh_token") == "" {
		r.Checks.AddError("refresh_token", diagnose.Warn, noRefreshTokenProblem(granted))
	}
	if _, ok := fields.Get("expires_in").Seconds(); !ok {
		r.Checks.Addf("expires_in", diagnose.Warn,
			"there is no readable expires_in, which some libraries take as never").
			SetNext("go by the access token's exp, else one hour")
	}
	switch tokenType := joinedField(fields, "token_type"); {
	case tokenType == "":
		r.Checks.Addf("token_type", diagnose.Warn, "there is no token_type; Planday's is Bearer")
	case !strings.EqualFold(tokenType, "Bearer"):
		r.Checks.Addf("token_type", diagnose.Warn, "token_type is %s; Planday's is Bearer", r.quote(tokenType))
	}
}

func noIDTokenProblem(granted []string) *diagnose.Error {
	problem := diagnose.New(diagnose.NoIDToken)
	switch {
	case slices.Contains(granted, "openid"):
		return problem.With(diagnose.ScopeInRefreshReply)
	case len(granted) > 0:
		return problem.With(diagnose.OpenIDNotGranted)
	default:
		return problem
	}
}

func noRefreshTokenProblem(granted []string) *diagnose.Error {
	problem := diagnose.New(diagnose.NoRefreshToken)
	if slices.Contains(granted, "offline_access") {
		return problem.With(diagnose.ScopeInRefreshReply)
	}
	return problem
}

// addResponseToken explains the token in one field of a response, if there is one.
func (r *Report) addResponseToken(fields ordered.Object, name string) {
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
func (r *Report) checkAccessTokenHash(fields ordered.Object) {
	idToken := token.Decode(joinedField(fields, "id_token"))
	access := joinedField(fields, "access_token")
	if access == "" || isMasked(access) || !idToken.Claims.Has("at_hash") {
		return
	}

	if !idToken.MatchesAccessToken(access) {
		r.Checks.Addf("at_hash", diagnose.Fail, "the access token is not the one this id_token was issued with")
		return
	}
	r.Checks.Addf("at_hash", diagnose.Pass, "the access token belongs to this id_token")
}
