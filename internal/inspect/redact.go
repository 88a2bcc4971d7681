package inspect

import (
	"encoding/json"
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/ordered"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

const maxAddressLength = 200

// Shown returns the report as it may be shown. It is the one way out for what was read: unless
// reveal is set, no field, claim or header holds a secret, or anything that may be one.
// A token's Raw is left, for copying on request.
func (r *Report) Shown(reveal bool) *Report {
	if reveal {
		return r
	}
	shown := *r
	shown.Fields = redactObject(r.Fields, r.secrets)
	shown.Tokens = slices.Clone(r.Tokens)
	for i, t := range r.Tokens {
		shown.Tokens[i].JWT = redactJWT(t.JWT, r.secrets)
	}

	shown.Steps = slices.Clone(r.Steps)
	for i, step := range r.Steps {
		shown.Steps[i].Findings = step.Findings.Shown(false)
	}

	// In a request, a code is OAuth's whatever it looks like.
	if r.Kind == CallbackURL || r.Kind == AuthorizeURL || r.Kind == TokenRequest {
		for i, field := range r.Fields {
			if field.Name == "code" && field.Text() != "" {
				shown.Fields[i] = placeholder(field.Name, field)
			}
		}
	}
	return &shown
}

// ShownJWT is Report.Shown for a token that came from elsewhere, with the secrets that came along with it.
func ShownJWT(jwt token.JWT, reveal bool, known ...string) token.JWT {
	if reveal {
		return jwt
	}
	var secrets redact.Set
	secrets.Add(known...)
	learnObjects(&secrets, jwt.Header, jwt.Claims)
	return redactJWT(jwt, &secrets)
}

// ShownFields is ShownJWT for the fields of a token response.
func ShownFields(fields ordered.Object, reveal bool, known ...string) ordered.Object {
	if reveal {
		return fields
	}
	var secrets redact.Set
	secrets.Add(known...)
	learnObjects(&secrets, fields)
	return redactObject(fields, &secrets)
}

// learnObjects remembers which values are secrets and which are safe, as a message may quote either.
func learnObjects(secrets *redact.Set, objects ...ordered.Object) {
	for _, member := range slices.Concat(objects...) {
		value := member.Text()
		if member.IsString() && redact.IsSecret(member.Name, value) {
			secrets.Add(value)
		}
		alone, _ := ordered.Object{member}.MarshalJSON() // An Object always marshals.
		if member.Name != "code" {                       // Out of its context, an error's code would pass for OAuth's.
			secrets.Learn(string(alone))
		}
	}
}

// redactFindings takes the secrets out of the checks and the problem, which nothing reveals.
func (r *Report) redactFindings() {
	r.Problem = redactProblem(r.Problem, r.secrets)
	for i, check := range r.Checks {
		r.Checks[i].Message = r.secrets.Text(check.Message)
		r.Checks[i].Problem = redactProblem(check.Problem, r.secrets)
	}
	for i, step := range r.Steps {
		r.Steps[i].Method = text.Truncate(r.secrets.Text(step.Method), maxAddressLength)
		r.Steps[i].Address = text.Truncate(r.secrets.Value("url", step.Address), maxAddressLength)
		step.Findings.redactFindings()
	}
}

// quote is text.Quote for a piece of the input. It redacts first, as the cut may run through a secret.
func (r *Report) quote(s string) string {
	return text.Quote(r.secrets.Text(s))
}

func redactProblem(problem *diagnose.Error, secrets *redact.Set) *diagnose.Error {
	if problem == nil {
		return nil
	}
	redacted := *problem
	for _, part := range []*string{
		&redacted.Message, &redacted.Detail, &redacted.Description, &redacted.Excerpt,
		&redacted.LikelyCause, &redacted.OnlySuspect, &redacted.CertainCause, &redacted.Hint,
	} {
		*part = secrets.Text(*part)
	}
	return &redacted
}

func redactJWT(jwt token.JWT, secrets *redact.Set) token.JWT {
	jwt.Header = redactObject(jwt.Header, secrets)
	jwt.Claims = redactObject(jwt.Claims, secrets)
	return jwt
}

func redactObject(object ordered.Object, secrets *redact.Set) ordered.Object {
	redacted := slices.Clone(object)
	for i, member := range object {
		redacted[i] = redactMember(member, secrets)
	}
	return redacted
}

// redactMember leaves a value with no secret as it was written, so that a number stays a number.
func redactMember(member ordered.Member, secrets *redact.Set) ordered.Member {
	name := secrets.Text(member.Name) // Joining lines can put anything into a name.
	value := member.Text()
	redacted := secrets.Value(member.Name, value)
	switch {
	case redact.IsSecret(member.Name, value), redacted == redact.Hidden && value != redact.Hidden:
		return placeholder(name, member)
	case redacted == value:
		return ordered.Member{Name: name, Value: member.Value}
	case !member.IsString() && json.Valid([]byte(redacted)):
		return ordered.Member{Name: name, Value: json.RawMessage(redacted)}
	default:
		return ordered.StringMember(name, redacted)
	}
}

func placeholder(name string, member ordered.Member) ordered.Member {
	return ordered.StringMember(name, redact.Placeholder(member.Text()))
}
