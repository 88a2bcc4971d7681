package planday

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

var httpMethods = []string{
	http.MethodGet, http.MethodPost, http.MethodPut, http.MethodPatch,
	http.MethodDelete, http.MethodHead, http.MethodOptions,
}

// Call is a request that someone makes or means to make.
type Call struct {
	Method string
	Path   string
	Query  url.Values
}

// NewCall takes a method in any letter case, or none for GET, and a path or URL with any query.
func NewCall(method, target string) Call {
	target, _, _ = strings.Cut(target, "#")
	address, rawQuery, _ := strings.Cut(target, "?")
	query, _ := url.ParseQuery(rawQuery) // It returns the parameters that are well formed.

	return Call{
		Method: cmp.Or(strings.ToUpper(method), http.MethodGet),
		Path:   "/" + strings.Join(pathSegments(withoutHost(address)), "/"),
		Query:  query,
	}
}

// withoutHost drops a scheme and a host, or a variable that stands for them.
// url.Parse would refuse a variable, and take a host with no scheme for a path.
func withoutHost(address string) string {
	if _, rest, ok := strings.Cut(address, "//"); ok && strings.Contains(address, "://") {
		_, path, _ := strings.Cut(rest, "/")
		return path
	}
	first, path, _ := strings.Cut(strings.TrimPrefix(address, "//"), "/")
	isHost := strings.ContainsAny(first, ".:${%") || first == "localhost"
	if isHost && !isVersion(first) {
		return path
	}
	return address
}

// String returns the method and the path, with no query and nothing that looks like a secret.
func (c Call) String() string {
	path := c.Path
	if !HasVersion(path) {
		path = redact.RandomWords(path) // It may be a token in Base64, slashes and all.
	}

	segments := pathSegments(path)
	for i, segment := range segments {
		if !isSafeToShow(segment) {
			segments[i] = redact.Hidden
		}
	}
	return c.Method + " /" + strings.Join(segments, "/")
}

// isSafeToShow reports whether a segment is a version, a number, a word or a placeholder.
func isSafeToShow(segment string) bool {
	isNumber := strings.Trim(segment, "0123456789-") == ""
	return isVersion(segment) || isNumber || redact.IsIdentifier(strings.Trim(segment, "{}<>:$"))
}

// Operation returns the operation that the call is an instance of. Letter case and the choice
// of v1 or v1.0 do not matter, and a literal segment beats a placeholder.
func (c Call) Operation() (Operation, bool) {
	segments := pathSegments(c.Path)
	var matches []Operation
	for _, operation := range operationTable() {
		if operation.Method == c.Method && slices.EqualFunc(pathSegments(operation.Path), segments, matchesSegment) {
			matches = append(matches, operation)
		}
	}
	if len(matches) == 0 {
		return Operation{}, false
	}
	return slices.MinFunc(matches, func(a, b Operation) int {
		return cmp.Compare(len(a.Placeholders()), len(b.Placeholders()))
	}), true
}

// Nearest returns the operation that an unknown call was probably meant to be: one with
// another method, version or API, or a few letters' difference.
func (c Call) Nearest() (Operation, bool) {
	// Of equally near operations the first wins, so those with the call's method go first.
	var sameMethod, otherMethods []Operation
	for _, operation := range Operations() {
		if operation.Method == c.Method {
			sameMethod = append(sameMethod, operation)
		} else {
			otherMethods = append(otherMethods, operation)
		}
	}
	candidates := slices.Concat(sameMethod, otherMethods)
	outlines := make([]string, len(candidates))
	for i, candidate := range candidates {
		outlines[i] = outline(candidate.Path)
	}

	index := slices.Index(outlines, nearestOutline(outline(c.Path), outlines))
	if index < 0 {
		return Operation{}, false
	}
	return candidates[index], true
}

// nearestOutline returns the candidate that is most like wanted, or "" if none is much like it.
func nearestOutline(wanted string, candidates []string) string {
	if slices.Contains(candidates, wanted) {
		return wanted
	}

	_, wantedResource, _ := strings.Cut(wanted, "/")
	for _, candidate := range candidates {
		_, resource, _ := strings.Cut(candidate, "/")
		hasPrefix := strings.HasSuffix(wanted, "/"+candidate)
		lacksAPI := resource == wanted
		hasWrongAPI := resource == wantedResource
		if hasPrefix || lacksAPI || hasWrongAPI {
			return candidate
		}
	}
	return text.Nearest(wanted, candidates)
}

// outline reduces a path to what tells operations apart: hr/employees/{} for /HR/v1/employees/7.
func outline(path string) string {
	var kept []string
	for _, segment := range pathSegments(strings.ToLower(path)) {
		switch {
		case isVersion(segment):
			continue
		case isID(segment):
			kept = append(kept, "{}")
		default:
			kept = append(kept, segment)
		}
	}
	return strings.Join(kept, "/")
}

func matchesSegment(template, segment string) bool {
	switch {
	case template == "v1.0":
		return strings.EqualFold(segment, "v1.0") || strings.EqualFold(segment, "v1")
	case !isPlaceholder(template):
		return strings.EqualFold(template, segment)
	case strings.HasSuffix(template, "Name}"):
		return true
	default:
		// A word in place of an ID is more likely a slip, or an operation that is not in the table.
		return isID(segment)
	}
}

// isID reports whether a segment is an ID, or stands for one as {id}, :id, EMPLOYEE_ID and xxx do.
func isID(segment string) bool {
	hasDigit := strings.ContainsAny(segment, "0123456789")
	hasPunctuation := !text.IsAlphanumericOr(segment, "-_")
	lower := strings.ToLower(segment)
	isStandIn := strings.HasSuffix(lower, "id") || strings.Trim(lower, "nxyz") == ""
	return hasDigit || hasPunctuation || isStandIn
}

// IsMethod reports whether a word is an HTTP method, in any letter case.
func IsMethod(word string) bool { return slices.Contains(httpMethods, strings.ToUpper(word)) }

// HasVersion reports whether a word is a path with a version in it, as the API's are.
func HasVersion(word string) bool {
	address, _, _ := strings.Cut(word, "?")
	segments := pathSegments(address)
	isFollowed := len(segments) > 1 // Unlike the version of a program in a user agent.
	return isFollowed && slices.ContainsFunc(segments[:len(segments)-1], isVersion)
}

// isVersion reports whether a segment names any version, such as v1 or V2.0.
func isVersion(segment string) bool {
	number, ok := strings.CutPrefix(strings.ToLower(segment), "v")
	return ok && number != "" && strings.Trim(number, "0123456789.") == ""
}

func isPlaceholder(segment string) bool { return strings.HasPrefix(segment, "{") }

func pathSegments(path string) []string {
	return strings.FieldsFunc(path, func(r rune) bool { return r == '/' })
}
