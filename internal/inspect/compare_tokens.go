package inspect

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/ordered"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// lifetimeSlack is how far two lifetimes may be apart, since a server may count from a moment after it signed.
const lifetimeSlack = 5 * time.Second

// claimSubject is something that several claims describe. If it differs, they are one difference and not many.
type claimSubject struct {
	id      string
	meaning string
	keys    []string // The claims that identify it. The first that both inputs have decides.
	names   []string // Those that name it for a person.
	others  []string // Those that go with it. A user's rights do not, since they may be the answer.
}

var claimSubjects = []claimSubject{
	{
		id:      "issuer",
		meaning: "They come from different servers, and each works only with its own API.",
		keys:    []string{"iss"},
		others:  []string{"kid"},
	},
	{
		id:      "app",
		meaning: "Each app has its own scopes, and X-ClientId must name the token's app.",
		keys:    []string{"client_id", "azp", "aud"},
	},
	{
		id:      "portal",
		meaning: "Each token sees only its own portal's data.",
		keys:    []string{"PortalId", "PortalGuid"},
		names:   []string{"PortalName"},
		others: []string{
			"PortalCountryId", "PortalTimeZoneId", "SecurityContextPortalId", "SecurityContextPortalGuid", "Region",
		},
	},
	{
		id:      "user",
		meaning: "An app sees only what the administrator who approved it may see.",
		keys:    []string{"sub", "UserGuid", "Id"},
		names:   []string{"FullName", "name", "UserName", "preferred_username", "Email", "email"},
		others: []string{
			"CurrentUserId", "given_name", "family_name", "email_verified", "phone_number", "updated_at",
			"Culture", "UiCulture", "locale", "zoneinfo",
		},
	},
}

// tokenPairs returns each token that both inputs have.
func (p pair) tokenPairs() (pairs [][2]Token) {
	for _, a := range p.first.Tokens {
		if i := slices.IndexFunc(p.second.Tokens, func(b Token) bool { return b.Field == a.Field }); i >= 0 {
			pairs = append(pairs, [2]Token{a, p.second.Tokens[i]})
		}
	}
	return pairs
}

// isAlike reports whether two tokens should have the same claims. Otherwise a missing one says nothing.
func isAlike(a, b Token) bool { return a.IsID() == b.IsID() && a.Damage == "" && b.Damage == "" }

// changedClaims returns the claims and header parameters that differ. One that does so in both tokens comes once.
func (p pair) changedClaims() []Difference {
	var differences []Difference
	seen := map[[3]string]bool{}
	for _, tokens := range p.tokenPairs() {
		a, b := tokens[0], tokens[1]
		first, second := slices.Concat(a.Claims, a.Header), slices.Concat(b.Claims, b.Header)
		for _, name := range namesIn(first, second) {
			x, y := first.Get(name), second.Get(name)
			isByKind := !isAlike(a, b) && (!x.Present() || !y.Present() || name == "aud" || name == "typ")
			key := [3]string{name, x.Text(), y.Text()}
			isKeyAgain := name == "x5t" // It names the same key as kid.
			if name == "scope" || isKeyAgain || alwaysDiffers(name) || sameValue(x, y) || isByKind || seen[key] {
				continue
			}
			seen[key] = true
			meaning := cmp.Or(meaningIn(claimMeanings)(name).sentence(), meaningIn(headerMeanings)(name).sentence())
			differences = append(differences, p.difference(name, x, y, meaning))
		}
	}
	return differences
}

// claim returns a claim from the first token that has it. An access token's aud is the API, so it does not count.
func (r *Report) claim(name string) ordered.Member {
	for _, t := range r.Tokens {
		if t.Claims.Has(name) && (name != "aud" || t.IsID()) {
			return t.Claims.Get(name)
		}
	}
	return ordered.Member{}
}

// compareSubject returns the subject's difference, if it has one, and the claims that this does not account for.
func (p pair) compareSubject(subject claimSubject, claims []Difference) (found, rest []Difference) {
	i := slices.IndexFunc(subject.keys, func(key string) bool {
		return p.first.claim(key).Present() && p.second.claim(key).Present()
	})
	if i < 0 || sameValue(p.first.claim(subject.keys[i]), p.second.claim(subject.keys[i])) {
		return nil, claims
	}

	difference := Difference{
		ID:      subject.id,
		First:   p.describe(p.first, subject.keys[i], subject.names),
		Second:  p.describe(p.second, subject.keys[i], subject.names),
		Meaning: subject.meaning,
	}
	own := slices.Concat(subject.keys, subject.names, subject.others)
	for _, claim := range claims {
		if slices.Contains(own, claim.ID) {
			difference.Claims = append(difference.Claims, claim)
		} else {
			rest = append(rest, claim)
		}
	}
	return []Difference{difference}, rest
}

// describe writes a subject as "Sample Cafe (1001)", or as its key alone.
func (p pair) describe(r *Report, key string, names []string) string {
	id := p.show(r.claim(key)).Text()
	for _, name := range names {
		if claim := r.claim(name); claim.Text() != "" {
			return p.show(claim).Text() + " (" + id + ")"
		}
	}
	return id
}

// compareUse tells an id_token from an access token, when two tokens came alone.
func (p pair) compareUse() []Difference {
	if p.first.comparedKind() != JWT || p.first.Tokens[0].IsID() == p.second.Tokens[0].IsID() {
		return nil
	}
	use := map[bool]string{true: "id_token", false: "access token"}
	return []Difference{{
		ID:      "use",
		First:   use[p.first.Tokens[0].IsID()],
		Second:  use[p.second.Tokens[0].IsID()],
		Meaning: "The API accepts only an access token, and answers an id_token with 401.",
	}}
}

// compareScopes goes by the access tokens, as the API does, or else by what the responses list.
func (p pair) compareScopes() []Difference {
	first, second := p.first.claim("scope").Words(), p.second.claim("scope").Words()
	if len(planday.Difference(first, second))+len(planday.Difference(second, first)) == 0 ||
		len(first) == 0 || len(second) == 0 {
		first, second = p.first.scopes(), p.second.scopes()
	}
	if len(first) == 0 || len(second) == 0 { // A reply need not list them.
		return nil
	}
	first, second = p.showScopes(first), p.showScopes(second)

	difference := Difference{
		ID:         "scopes",
		First:      strings.Join(first, " "),
		Second:     strings.Join(second, " "),
		Meaning:    "A call that needs a scope gets 403 without it.",
		OnlyFirst:  planday.Difference(first, second),
		OnlySecond: planday.Difference(second, first),
	}
	changed := slices.Concat(difference.OnlyFirst, difference.OnlySecond)
	if len(changed) == 0 {
		return nil
	}
	if len(planday.APIScopes(changed)) == 0 {
		difference.Meaning = "These decide which tokens and claims come, and not which calls work."
	}
	return []Difference{difference}
}

func (r *Report) scopes() []string {
	if listed := r.Fields.Get("scope").Words(); len(listed) > 0 {
		return listed
	}
	return r.claim("scope").Words()
}

func (p pair) showScopes(scopes []string) []string {
	return strings.Fields(p.second.redactScope(p.first.redactScope(strings.Join(scopes, " "))))
}

// compareFindings returns the checks that only one input fails, such as expiry.
func (p pair) compareFindings() []Difference {
	var differences []Difference
	for _, failed := range slices.Concat(p.first.Checks, p.second.Checks).WithStatus(diagnose.Fail) {
		a, b := p.first.Checks.Get(failed.ID), p.second.Checks.Get(failed.ID)
		if a.Status == b.Status || !slices.Contains([]string{"expiry", "at_hash", "signature"}, checkName(failed)) {
			continue
		}
		meaning := ""
		if failed.Next != "" {
			meaning = text.Sentence("for the one that fails, " + failed.Next)
		}
		differences = append(differences,
			Difference{ID: failed.ID, First: p.hide(a.Message), Second: p.hide(b.Message), Meaning: meaning})
	}
	return differences
}

// checkName returns a check's ID without the name of its token.
func checkName(check diagnose.Check) string {
	return check.ID[strings.LastIndex(check.ID, ".")+1:]
}

// compareLifetimes leaves out the access token's if expires_in shows the difference already.
func (p pair) compareLifetimes() []Difference {
	var differences []Difference
	isInFields := !isAboutAsLong(p.first.Fields.Get("expires_in"), p.second.Fields.Get("expires_in"))
	for _, tokens := range p.tokenPairs() {
		a, b := tokens[0].Lifetime(), tokens[1].Lifetime()
		isRepeat := tokens[0].Field == "access_token" && isInFields
		if a > 0 && b > 0 && (a-b).Abs() > lifetimeSlack && isAlike(tokens[0], tokens[1]) && !isRepeat {
			differences = append(differences, Difference{
				ID:      tokens[0].CheckID("lifetime"),
				First:   text.Count(int(a.Seconds()), "second"),
				Second:  text.Count(int(b.Seconds()), "second"),
				Meaning: "How long the token is valid after it was issued.",
			})
		}
	}
	return differences
}

func isAboutAsLong(a, b ordered.Member) bool {
	first, isFirstRead := a.Seconds()
	second, isSecondRead := b.Seconds()
	if !isFirstRead || !isSecondRead {
		return a.Text() == b.Text()
	}
	return max(first-second, second-first) <= int64(lifetimeSlack.Seconds())
}
