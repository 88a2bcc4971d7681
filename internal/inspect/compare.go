package inspect

import (
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/ordered"
	"planday-connect/internal/redact"
)

// Comparison is what differs between two token responses or two tokens. It holds no secret.
type Comparison struct {
	Kind        Kind            `json:"kind"`
	Differences []Difference    `json:"differences"` // What matters most comes first.
	Secrets     []SecretMatch   `json:"secrets"`
	Checks      diagnose.Checks `json:"checks"` // What makes the comparison less sure.
}

// Difference is one thing that differs. A value is empty if that input does not have the thing.
type Difference struct {
	ID      string `json:"id"` // Such as "portal", or the name of a field, a claim or a check.
	First   string `json:"first"`
	Second  string `json:"second"`
	Meaning string `json:"meaning,omitempty"`

	OnlyFirst  []string     `json:"only_first,omitempty"` // Of the scopes.
	OnlySecond []string     `json:"only_second,omitempty"`
	Claims     []Difference `json:"claims,omitempty"` // Those that differ because the portal, user or app does.
}

// SecretMatch says whether both inputs have the same value for a secret.
type SecretMatch struct {
	Name string `json:"name"`
	Same bool   `json:"same"`
}

var kindNames = map[Kind]string{
	JWT:           "a JWT",
	Encrypted:     "an encrypted token",
	Opaque:        "an opaque token",
	TokenResponse: "a token response",
	ErrorResponse: "an error",
	CallbackURL:   "a callback URL",
	AuthorizeURL:  "an authorize URL",

	TokenRequest:      "a token request",
	RevocationRequest: "a revocation request",
}

// Compare returns what differs between two token responses or two tokens, and refuses any other pair.
// Of a log, it takes the main step, and of a call to the API its bearer.
func Compare(first, second *Report) (*Comparison, error) {
	if first.comparedKind() != second.comparedKind() || !first.IsComparable() || !second.IsComparable() {
		kinds := "the first is " + first.kindName() + ", and the second is " + second.kindName()
		if first.kindName() == second.kindName() {
			kinds = "each is " + first.kindName()
		}
		return nil, diagnose.Usagef("these cannot be compared: %s", kinds).
			WithHint("give two token responses, two tokens or two calls with their tokens, or inspect each one alone")
	}

	p := pair{first: first, second: second}
	claims := p.changedClaims()
	var subjects []Difference
	for _, subject := range claimSubjects {
		var found []Difference
		found, claims = p.compareSubject(subject, claims)
		subjects = append(subjects, found...)
	}
	fields, secrets := p.compareFields()
	differences := slices.Concat(
		p.compareUse(), subjects, p.compareScopes(), p.compareFindings(), fields, p.compareLifetimes(), claims)

	return &Comparison{
		Kind:        first.comparedKind(),
		Differences: append([]Difference{}, differences...), // Empty lists, never null.
		Secrets:     append([]SecretMatch{}, secrets...),
		Checks:      p.caveats(),
	}, nil
}

// IsComparable reports whether Compare takes this report, along with another of its kind.
func (r *Report) IsComparable() bool {
	kind := r.comparedKind()
	return kind == JWT || kind == Encrypted || kind == Opaque || (kind == TokenResponse && len(r.Fields) > 0)
}

// comparedKind takes a call that failed for its bearer, as one that worked is taken anyway.
func (r *Report) comparedKind() Kind {
	if r.Kind == ErrorResponse && len(r.Tokens) > 0 {
		return formKinds[r.Tokens[0].Form]
	}
	return r.Kind
}

func (r *Report) kindName() string {
	if r.Kind == TokenResponse && len(r.Fields) == 0 {
		return "a reply without its body"
	}
	return kindNames[r.Kind]
}

// pair is the two reports of a comparison.
type pair struct{ first, second *Report }

// show hides the secrets of both inputs, since one's claim may hold the other's token.
func (p pair) show(member ordered.Member) ordered.Member {
	shown := redactMember(member, p.first.secrets)
	if shown.Text() != member.Text() {
		return shown
	}
	return redactMember(shown, p.second.secrets)
}

// hide is show for a name, or for text that is no one member's.
func (p pair) hide(s string) string { return p.second.secrets.Text(p.first.secrets.Text(s)) }

// compareFields says of a secret that both have only whether it is the same.
func (p pair) compareFields() (differences []Difference, secrets []SecretMatch) {
	if p.first.Kind != TokenResponse {
		return nil, matchSecret("token", p.first.loneToken(), p.second.loneToken())
	}
	for _, name := range namesIn(p.first.Fields, p.second.Fields) {
		a, b := p.first.Fields.Get(name), p.second.Fields.Get(name)
		isSecret := redact.IsSecret(name, a.Text()) || redact.IsSecret(name, b.Text())
		switch {
		case name == "scope", alwaysDiffers(name), name == "expires_in" && isAboutAsLong(a, b):
		case p.first.mayHaveLost(name), p.second.mayHaveLost(name):
		case isSecret && a.Text() != "" && b.Text() != "":
			match := matchSecret(p.hide(name), joinedField(p.first.Fields, name), joinedField(p.second.Fields, name))
			secrets = append(secrets, match...)
		case !sameValue(a, b):
			differences = append(differences, p.difference(name, a, b, fieldDifferenceMeaning(name)))
		}
	}
	return differences, secrets
}

// mayHaveLost reports whether a field that is missing may be in the part of a response that could not be read.
func (r *Report) mayHaveLost(name string) bool {
	return !r.Fields.Has(name) && r.Checks.Get("input").Status == diagnose.Warn
}

func (r *Report) loneToken() string {
	if len(r.Tokens) == 0 {
		return r.opaque
	}
	return r.Tokens[0].Raw
}

// matchSecret returns nothing if whoever shared an input has masked or shortened the secret.
func matchSecret(name, first, second string) []SecretMatch {
	if isMasked(first) || isMasked(second) {
		return nil
	}
	return []SecretMatch{{Name: name, Same: first == second}}
}

func (p pair) difference(name string, first, second ordered.Member, meaning string) Difference {
	return Difference{ID: p.hide(name), First: p.show(first).Text(), Second: p.show(second).Text(), Meaning: meaning}
}

func fieldDifferenceMeaning(name string) string {
	switch name {
	case "refresh_token":
		return "It comes with offline_access; the reply to a refresh need not repeat it."
	case "id_token":
		return "It comes with openid; the reply to a refresh need not repeat it."
	default:
		return ExplainFields(ordered.Object{{Name: name}})[0].Meaning
	}
}

// caveats are the same for two inputs that do not differ.
func (p pair) caveats() diagnose.Checks {
	checks := diagnose.Checks{}
	if len(p.first.Tokens)+len(p.second.Tokens) > 0 {
		checks.Addf("signature", diagnose.Skip, "no signature was checked, so the claims do not prove who issued them")
	}
	if kind := p.first.comparedKind(); kind == Opaque || kind == Encrypted {
		checks.Addf("form", diagnose.Warn, "no claims can be read, so their portals and scopes may still differ")
	}
	for i, r := range []*Report{p.first, p.second} {
		which := []string{"first", "second"}[i]
		if r.MainStep != 0 {
			checks.Addf("steps", diagnose.Skip, "of the steps in the %s, only step %d is compared", which, r.MainStep)
		}
		if r.Kind == ErrorResponse {
			checks.Addf("call", diagnose.Skip,
				"of the failed call in the %s, only the token is compared; inspect it alone for the cause", which)
		}
		for _, check := range r.Checks.WithStatus(diagnose.Warn) {
			if name := checkName(check); name == "input" || name == "form" || name == "encoding" {
				checks.Addf(check.ID, diagnose.Warn, "in the %s, %s", which, p.hide(check.Message))
			}
		}
	}
	return checks
}

// namesIn returns each name once, in the order in which it first comes.
func namesIn(objects ...ordered.Object) []string {
	var names []string
	seen := map[string]bool{}
	for _, member := range slices.Concat(objects...) {
		if !seen[member.Name] {
			seen[member.Name] = true
			names = append(names, member.Name)
		}
	}
	return names
}

// sameValue takes a list for a set, and a list of one for its item, as servers write aud and amr either way.
func sameValue(a, b ordered.Member) bool {
	if a.Text() == b.Text() {
		return true
	}
	first, second := slices.Sorted(slices.Values(a.List())), slices.Sorted(slices.Values(b.List()))
	return len(first) > 0 && slices.Equal(first, second)
}

// alwaysDiffers reports whether a field or a claim is new with each sign-in or refresh, and so explains nothing.
func alwaysDiffers(name string) bool {
	return slices.Contains([]string{
		"iat", "nbf", "exp", "auth_time", "jti", "nonce", "at_hash", "c_hash", "s_hash", "sid",
		"state", "session_state",
		"expires_at", "expires_on", "expiry", "expiry_date", "created_at", "issued_at", // A library adds these.
	}, name)
}
