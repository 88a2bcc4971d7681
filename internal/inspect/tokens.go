package inspect

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// CheckID names a check, after its token if there is more than one to tell apart.
func (t Token) CheckID(id string) string {
	if t.Field == "" {
		return id
	}
	return t.Field + "." + id
}

// addToken records a token and what is wrong with it. Bearer means that it is used as an access token.
func (r *Report) addToken(t Token, bearer bool) {
	r.Tokens = append(r.Tokens, t)
	add := func(id string, status diagnose.Status, format string, args ...any) {
		r.Checks.Addf(t.CheckID(id), status, format, args...)
	}
	if t.Form == token.Encrypted {
		add("form", diagnose.Skip, "five parts: an encrypted token (JWE), whose claims only its recipient can read")
		return
	}
	if t.Damage != "" {
		add("form", diagnose.Warn, "the token is %s; what could be read is shown. Copy it again, whole", t.Damage)
	}
	if t.Header.Get("alg").Text() == "none" {
		add("signature", diagnose.Fail, "the token is unsigned (alg none), so anyone could have written it")
	} else {
		add("signature", diagnose.Skip, "not checked, so nothing here is proven; --verify checks it against the issuer's keys")
	}
	switch {
	case t.IsID() && bearer:
		add("use", diagnose.Fail, "this is an id_token used as an access token, which the API answers with 401; send access_token instead")
	case t.IsID() && t.Field == "":
		add("use", diagnose.Pass, "an id_token: it says who signed in, and the API does not accept it")
	}

	expires, readable := t.Claims.Get("exp").Time()
	starts, _ := t.Claims.Get("nbf").Time()
	switch now := r.expected.Now; {
	case !readable && t.Claims.Get("exp").Present():
		add("expiry", diagnose.Warn, "exp is not a time in seconds; perhaps it is in milliseconds")
	case !readable:
		add("expiry", diagnose.Skip, "there is no exp to read")
	case !now.Before(expires) && t.IsID():
		add("expiry", diagnose.Warn, "expired at %s, which is normal: an id_token only has to be valid at sign-in", text.Date(expires))
	case !now.Before(expires):
		add("expiry", diagnose.Fail, "expired at %s; get a new one with the refresh token", text.Date(expires))
	case now.Before(starts):
		add("expiry", diagnose.Warn, "not valid before %s; check this machine's clock", text.Date(starts))
	default:
		add("expiry", diagnose.Pass, "valid until %s", text.Date(expires))
	}

	if issuer := t.Claims.Get("iss").Text(); issuer != "" && strings.TrimSuffix(issuer, "/") != r.expected.Issuer {
		add("issuer", diagnose.Warn, "issued by %s, not by %s", text.Quote(issuer), r.expected.Issuer)
	}
	apps := t.Claims.Get("client_id").List()
	if t.IsID() {
		apps = t.Claims.Get("aud").List()
	}
	if ours := r.expected.ClientID; ours != "" && len(apps) > 0 {
		if slices.ContainsFunc(apps, func(app string) bool { return strings.EqualFold(app, ours) }) {
			add("audience", diagnose.Pass, "issued to this app")
		} else {
			add("audience", diagnose.Fail, "this is another app's token: it was issued to %s, not to %s", text.Quote(strings.Join(apps, " ")), text.Safe(ours))
		}
	}
	if repeated := repeats(t.Claims); repeated != "" {
		add("duplicates", diagnose.Warn, "%s appears more than once, and libraries disagree on which counts", text.Quote(repeated))
	}
}

// repeats returns the first name that occurs twice, or "".
func repeats(object token.Object) string {
	seen := map[string]bool{}
	for _, member := range object {
		if seen[member.Name] {
			return member.Name
		}
		seen[member.Name] = true
	}
	return ""
}

// response explains fields as a token or error response, and reports whether they are one.
func (r *Report) response(fields token.Object) bool {
	has := func(name string) bool { return fields.Get(name).Present() }
	hasString := func(name string) bool { return has(name) && fields.Get(name).Value[0] == '"' }
	status, _ := fields.Get("status").Seconds()
	switch {
	case hasString("error"):
		r.Kind, r.Problem = ErrorResponse, oauthProblem(diagnose.AnyToken, fields)
	case has("error") || has("title") && status >= 400: // The API's own shapes.
		body, _ := fields.MarshalJSON()
		r.Kind, r.Problem = ErrorResponse, diagnose.New(diagnose.APIRejected)
		if reply := (httpclient.Reply{Status: cmp.Or(r.Status, int(status)), Body: body}); reply.Status >= 400 {
			r.Problem = planday.ErrorFromReply(reply, redact.Text)
		}
	case hasString("access_token") || hasString("id_token") || hasString("refresh_token"):
		r.Kind = TokenResponse
		r.tokenResponse(fields)
	default:
		return false
	}
	r.Fields = fields
	return true
}

func oauthProblem(stage diagnose.Stage, fields token.Object) *diagnose.Error {
	fields = masked(fields, false)
	code := fields.Get("error").Text()
	if code == "access_denied" {
		stage = diagnose.Authorize
	}
	return diagnose.OAuth(stage, code, fields.Get("error_description").Text())
}

func (r *Report) tokenResponse(fields token.Object) {
	get := func(name string) string { return text.JoinWrapped(fields.Get(name).Text()) }
	if get("access_token") == "" {
		r.Checks.Addf("access_token", diagnose.Fail, "there is no access_token, so the API cannot be called; the response is probably incomplete")
	}
	if get("id_token") == "" {
		r.Checks.AddError("id_token", diagnose.Warn, diagnose.New(diagnose.NoIDToken))
	}
	if get("refresh_token") == "" {
		d := diagnose.New(diagnose.NoRefreshToken)
		if slices.Contains(fields.Get("scope").Words(), "offline_access") {
			d = d.WithLikelyCause("this is the reply to a refresh, which need not repeat it").WithHint("keep using the refresh token you have")
		}
		r.Checks.AddError("refresh_token", diagnose.Warn, d)
	}
	if _, ok := fields.Get("expires_in").Seconds(); !ok {
		r.Checks.Addf("expires_in", diagnose.Warn, "there is no readable expires_in, which some libraries take as never; go by the access token's exp, else one hour")
	}
	if kind := get("token_type"); !strings.EqualFold(kind, "Bearer") {
		r.Checks.Addf("token_type", diagnose.Warn, "token_type is %s; Planday's is Bearer", text.Quote(kind))
	}
	for _, field := range []string{"id_token", "access_token"} {
		if jwt := token.Decode(strings.TrimSuffix(get(field), "...")); jwt.Form != token.Opaque {
			r.addToken(Token{field, jwt}, field == "access_token")
		} else if get(field) != "" {
			r.Checks.Addf(field+".form", diagnose.Skip, "not a JWT, so there is nothing to decode")
		}
	}
	if id := token.Decode(get("id_token")); get("access_token") != "" && id.Claims.Get("at_hash").Present() {
		r.Checks = append(r.Checks, flow.CheckBinding(id, get("access_token")))
	}
}

// Verify checks each token against client's issuer, and replaces the offline findings
// with the results. It returns an error unless every signature is proven.
func (r *Report) Verify(ctx context.Context, client *flow.Client) error {
	if len(r.Tokens) == 0 {
		return diagnose.Newf(diagnose.Untrusted, "there is no signed token here to verify").WithLikelyCause("only a JWT carries a signature").WithHint("leave out --verify")
	}
	if err := client.Resolve(ctx); err != nil {
		return err
	}
	var proofs diagnose.Checks
	for _, t := range r.Tokens {
		for _, check := range client.VerifyToken(ctx, t.JWT) {
			check.ID = t.CheckID(check.ID)
			r.Checks = slices.DeleteFunc(r.Checks, func(c diagnose.Check) bool { return c.ID == check.ID })
			proofs = append(proofs, check)
		}
	}
	r.Checks = slices.Concat(proofs, r.Checks)
	// An expired token is still a genuine one, but a misplaced one is not.
	misplaced := slices.DeleteFunc(slices.Clone(r.Checks), func(c diagnose.Check) bool { return !strings.HasSuffix(c.ID, "audience") && c.ID != "at_hash" })
	if err := slices.Concat(proofs, misplaced).Err(); err != nil {
		return diagnose.From(err).WithHint("do not trust this token; if it is from another server or app, name that with --issuer or --client-id")
	}
	if len(proofs.WithStatus(diagnose.Warn)) > 0 {
		return cmp.Or(ctx.Err(), error(diagnose.New(diagnose.NoKeys)))
	}
	return nil
}
