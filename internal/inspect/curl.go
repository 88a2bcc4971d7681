package inspect

import (
	"net/http"
	"strconv"
	"strings"

	"planday-connect/internal/httpclient"
)

// With -v, curl puts "< " before each line of a reply's head, and its own notes in between.
var (
	statusLine  = lazyRegexp(`(?m)^[ \t]*(?:< )?HTTP/[\d.]+ (\d{3})\b.*$`)
	headerLine  = lazyRegexp(`^(?:< )?([\w-]+):\s*(.*)$`)
	verboseLine = lazyRegexp(`^(?:[*>](?: |$)|<$|[{}] \[\d+ bytes data\])`)
)

// parseCurlOutput takes apart what curl -i or -v prints. Of several replies the last counts,
// as the earlier ones are a proxy's or "100 Continue".
func parseCurlOutput(s string) (reply httpclient.Reply, ok bool) {
	matches := statusLine().FindAllStringSubmatchIndex(s, -1)
	if matches == nil {
		return httpclient.Reply{}, false
	}
	last := matches[len(matches)-1]
	code := s[last[2]:last[3]]
	afterStatusLine := s[last[1]:]

	status, _ := strconv.Atoi(code) // The pattern allows only digits.
	header, body := splitHeaderAndBody(afterStatusLine)
	return httpclient.Reply{Status: status, Header: header, Body: []byte(body)}, true
}

// splitHeaderAndBody starts the body at the first line that is no header, since a copy may lose the blank line.
func splitHeaderAndBody(s string) (http.Header, string) {
	header := http.Header{}
	var body []string
	for line := range strings.SplitSeq(s, "\n") {
		trimmed := strings.TrimSpace(line)
		if trimmed == "" || verboseLine().MatchString(trimmed) {
			continue
		}
		match := headerLine().FindStringSubmatch(trimmed)
		if match != nil && len(body) == 0 {
			header.Add(match[1], match[2])
			continue
		}
		body = append(body, line)
	}
	return header, strings.Join(body, "\n")
}
