package inspect

import (
	"strings"

	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

const oauthParameterNames = `code|error|errorId|state|client_id|response_type|grant_type|token_type|access_token`

var (
	oauthParameter   = lazyRegexp(`(?:^|[\s"'?#&])(?:` + oauthParameterNames + `)=`)
	addressWithQuery = lazyRegexp(`(?i)https?://\S*\?|/\S*\?`)
)

// findQuery returns the parameters of the first address or form body in s.
func findQuery(s string) (params token.Object, ok bool) {
	start := queryStart(s)
	if start < 0 {
		return nil, false
	}
	query := joinLines(stripLogPrefix(s, start))

	// It ends where a request line names its protocol, or at a closing quote.
	query, _, _ = strings.Cut(query, " HTTP/")
	if end := strings.IndexAny(query, "\"\u201d"); end >= 0 {
		query = query[:end]
	}
	return token.Query(text.Trim(query)), true
}

// queryStart returns the index of the first address or form body in s, or -1.
func queryStart(s string) int {
	parameter := oauthParameter().FindStringIndex(s)
	if parameter == nil {
		return -1
	}
	throughSeparator := s[:parameter[0]+1]
	wordStart := strings.LastIndexAny(throughSeparator, " \t\n\"'<") + 1

	// A wrap or a raw space may lie between an address's start and the parameter.
	if address := addressWithQuery().FindStringIndex(s); address != nil {
		return min(address[0], wordStart)
	}
	return wordStart
}

// joinLines undoes wrapping and indentation, and keeps the spaces inside a line.
func joinLines(s string) string {
	var joined strings.Builder
	for line := range strings.SplitSeq(s, "\n") {
		joined.WriteString(strings.TrimFunc(line, text.IsBlank))
	}
	return joined.String()
}
