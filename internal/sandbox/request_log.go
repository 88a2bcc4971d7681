package sandbox

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/planday"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

// The most characters of a request that a log line shows.
const (
	maxShownTarget = 160
	maxShownValue  = 32
)

// shownEndings end the names of the parameters that the log shows. Any other might hold a secret.
var shownEndings = []string{"from", "to", "date", "limit", "offset", "special", "id", "ids", "status", "statuses"}

// logRequest writes a line for the request, and one for each new finding.
func (s *Server) logRequest(w *response, r *http.Request) {
	if s.options.Log == nil {
		return
	}
	clock := s.options.Now().Format(time.TimeOnly)

	line := fmt.Sprintf("%s %d %s", clock, cmp.Or(w.status, http.StatusOK), describeRequest(r))
	if w.note != "" {
		line += ": " + w.note
	}
	if w.formErr != nil {
		line += " (" + describeFormError(w.formErr) + ")"
	}
	s.options.Log(text.Safe(line))

	for _, finding := range w.findings {
		s.options.Log(clock + " " + finding.String())
	}
}

// describeRequest returns the method, the path and the harmless parameters.
func describeRequest(r *http.Request) string {
	var params []string
	query := r.URL.Query()
	for _, name := range slices.Sorted(maps.Keys(query)) {
		value := strings.Join(query[name], ",")
		endsName := func(ending string) bool { return strings.HasSuffix(strings.ToLower(name), ending) }
		isPlain := len(value) <= maxShownValue && text.IsAlphanumericOr(value, "-:,")
		if isPlain && slices.ContainsFunc(shownEndings, endsName) {
			params = append(params, name+"="+hideSecrets(value))
		}
	}

	target := hideSecrets(r.Method + " " + r.URL.Path)
	if len(params) > 0 {
		target += "?" + strings.Join(params, "&")
	}
	return text.Safe(text.Truncate(target, maxShownTarget))
}

// describeFormError leaves out the error's own text, which quotes the request.
func describeFormError(err error) string {
	if _, tooLong := errors.AsType[*http.MaxBytesError](err); tooLong {
		return "the body is over 1 MiB, and was not read"
	}
	return "some parameters are not properly URL-encoded, and were not read"
}

// quote makes a value from a request fit for a reason.
func quote(value string) string { return text.Quote(hideSecrets(value)) }

// hideSecrets judges each segment of a path by itself, since a long path as a whole looks like Base64.
func hideSecrets(s string) string {
	segments := strings.Split(redact.Text(s), "/")
	for i, segment := range segments {
		if !isWord(segment) {
			segments[i] = redact.RandomWords(segment)
		}
	}
	return strings.Join(segments, "/")
}

// isWord lets through such names as punchclockshifts, which are too long for redact to take for words.
func isWord(s string) bool {
	return len(s) <= maxShownValue && strings.Trim(s, "abcdefghijklmnopqrstuvwxyz") == ""
}

func describeScopes(scopes []string) string {
	return cmp.Or(strings.Join(planday.APIScopes(scopes), " "), "no API scope")
}
