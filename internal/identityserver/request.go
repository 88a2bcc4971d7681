package identityserver

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// FormContentType is the only type of body that the server reads.
const FormContentType = "application/x-www-form-urlencoded"

// Request is what the rules need of an HTTP request. Query and Form must come from ReadParams.
type Request struct {
	Method        string
	ContentType   string
	Authorization string
	Query         url.Values
	Form          url.Values
}

// ReadParams reads parameters as the server does: a name in any letter case, and a blank value as none.
// Of several values, the first counts.
func ReadParams(raw url.Values) url.Values {
	params := url.Values{}
	for _, name := range slices.Sorted(maps.Keys(raw)) {
		for _, value := range raw[name] {
			if strings.TrimSpace(value) == "" {
				value = ""
			}
			params.Add(strings.ToLower(name), value)
		}
	}
	return params
}

// Params returns the parameters that count: the body of a POST, or else the query.
func (r Request) Params() url.Values {
	if r.Method == http.MethodPost {
		return r.Form
	}
	return r.Query
}

// bodyProblem says why a POST holds no form, and is empty if it holds one.
func (s Server) bodyProblem(r Request) string {
	mediaType, _, _ := strings.Cut(r.ContentType, ";")
	switch {
	case strings.EqualFold(strings.TrimSpace(mediaType), FormContentType):
		return ""
	case strings.Contains(mediaType, "json"):
		return "the body is JSON, and must be a form (" + FormContentType + ")"
	case len(r.Query) > 0:
		return "the parameters are in the query, and belong in the body, as a form"
	case mediaType == "":
		return "Content-Type is missing, and must be " + FormContentType
	default:
		return "Content-Type is " + s.Quote(mediaType) + ", and must be " + FormContentType
	}
}

func (s Server) checkRepeats(params url.Values) Mistakes {
	for _, name := range slices.Sorted(maps.Keys(params)) {
		if len(params[name]) < 2 {
			continue
		}
		next := "send it once"
		if name == "scope" {
			next = "send one scope parameter, with spaces between the scopes"
		}
		reason := s.Quote(name) + " appears more than once, which OAuth forbids, and only the first counts"
		return fail("duplicates", reason, next)
	}
	return nil
}

// CheckBearer looks at the Authorization header of an API call that carries a token.
func CheckBearer(authorization string) Mistakes {
	scheme, _, _ := strings.Cut(authorization, " ")
	if strings.EqualFold(scheme, "Bearer") {
		return nil
	}
	return fail("authorization", `the Authorization header lacks "Bearer ", which a real server is likely to refuse`,
		"send Authorization: Bearer, a space, and then the access token")
}
