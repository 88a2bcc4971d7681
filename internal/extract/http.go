package extract

import (
	"net/http"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/text"
)

const (
	statusDigits   = 3
	maxTailLength  = 200 // Of what follows an address on its line and may hold the status.
	maxLeadLength  = len(" responded: ")
	maxHeadLength  = 2 << 10  // Of a CONNECT request.
	maxReplyLength = 16 << 10 // Enough of a failed reply to quote from.
)

var (
	// As in an access log, or in "POST /token -> 400", "... resulted in a `400" and "... responded 400".
	statusAfterAddress = lazyRegexp("^(?: HTTP/[\\d.]+)?(?:[ \"'`:(\\[=>,|→-]|HTTP/[\\d.]+|(?i:" +
		"resulted in an?|responded|returned|answered|failed|with|status|_?code))+([1-5]\\d\\d)(?:$|[^\\w.]|\\.$|\\. )")
	addressLabel    = lazyRegexp(`^(?:request for "|(?:url|uri|path)="?)`) // In Spring's errors, and in logfmt.
	unitAfterNumber = lazyRegexp(`^ ?(?:ms|bytes|B)\b`)

	beforeStatus   = lazyRegexp(`(?i)(?:<-|->|\b(?:response|reply|returned|responded|answered):?) $`)
	labelledStatus = lazyRegexp(`^(?:HTTP/[\d.]+ |Received HTTP response (?:headers )?after [\d.,]+ ?ms - |` +
		`(?:(?i:(?:http_?)?status(?:[ _]?code)?|response code)|HTTP)["']?(?: ?[:=] ?| )["']?)([1-5]\d\d)\b`)
	addressInTail = lazyRegexp(`https?://[^\s"'<>?)]+`)

	// With -v, curl puts "< " before each line of a reply's head, and its own notes in between.
	headerLine  = lazyRegexp(`^(?:< )?([\w-]+):\s*(.*)$`)
	verboseLine = lazyRegexp(`^(?:\*(?: |$)|<$|[{}] \[\d+ bytes data\])`)
	// These name a protocol or a program, as in BaseHTTP/0.6, and start no message.
	softwareHeader = lazyRegexp(`(?i)^(?:< )?(?:server|via|upgrade):`)
)

// statusLabelStarts are how a match of labelledStatus starts. They spare most words of a log the pattern.
var statusLabelStarts = []string{"http", "status", "response code", "received http"}

// tunnelFailures come before a proxy's status in the errors of curl, Python, Java, .NET and Node.
var tunnelFailures = []string{
	"CONNECT tunnel failed", "Tunnel connection failed", "tunnel through proxy", "proxy tunnel request",
	"tunneling socket",
}

func isMethod(word string) bool {
	return slices.Contains([]string{"GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"}, word)
}

// parseStatus returns the final HTTP status that s is, or 0.
func parseStatus(s string) int {
	if len(s) != statusDigits || !all(s, isDigit) {
		return 0
	}
	status, _ := strconv.Atoi(s) // It is all digits.
	if status < http.StatusOK || http.StatusText(status) == "" {
		return 0
	}
	return status
}

func isTarget(s string) bool {
	return strings.HasPrefix(s, "/") || strings.HasPrefix(s, "http://") || strings.HasPrefix(s, "https://")
}

func withoutQuery(address string) string {
	if end := strings.IndexAny(address, "?#"); end >= 0 {
		return address[:end]
	}
	return address
}

func queryOf(address string) string {
	_, query, _ := strings.Cut(address, "?")
	return query
}

// readRequestLine reads a method and an address, and the status if a log has put it on the same line.
func readRequestLine(s *scanner, i int) int {
	if !isMethod(s.word) {
		return i
	}
	start := skip(s.text, i+len(s.word), func(b byte) bool { return isBlank(b) || isQuote(b) || b == ':' })
	start += len(addressLabel().FindString(window(s.text, start, maxNameLength)))
	end := s.addressEnd(start, 0)
	s.spend(end - start)
	if !isTarget(s.text[start:end]) {
		return i
	}

	address := strings.TrimRight(withoutQuery(s.text[start:end]), ",:")
	status := statusIn(s.restOfLine(end, maxTailLength))
	sent := s.headersAfter(s.lineEnd(i))
	query := queryOf(s.text[start:end])
	s.add(Item{Kind: Request, Method: s.word, Address: address, Query: query, Sent: sent, Status: status}, i, start, "")
	return start
}

// headersAfter reads the headers under a request line that ends at i.
func (s *scanner) headersAfter(i int) http.Header {
	header := http.Header{}
	for line := range strings.Lines(window(s.text, i+1, maxReplyLength)) {
		name, value, _ := strings.Cut(strings.TrimSpace(line), ":")
		if name == "" || isDigit(name[0]) || !text.IsAlphanumericOr(name, "-") {
			break
		}
		s.spend(len(line))
		header.Add(name, strings.TrimSpace(value))
	}
	return keepSent(header)
}

// keepSent returns the headers of a request that decide how it is answered.
// It returns nil for a request with none of them and no Host, as its headers were probably left out.
func keepSent(header http.Header) http.Header {
	sent := http.Header{}
	for _, name := range []string{"Authorization", "Content-Type", "X-ClientId"} {
		if value := header.Get(name); value != "" {
			sent.Set(name, value)
		}
	}
	if len(sent) == 0 && header.Get("Host") == "" {
		return nil
	}
	return sent
}

// statusIn returns the status in what follows an address on its line, or 0.
func statusIn(tail string) int {
	match := statusAfterAddress().FindStringSubmatchIndex(tail)
	if match == nil || unitAfterNumber().MatchString(tail[match[3]:]) {
		return 0
	}
	return parseStatus(tail[match[2]:match[3]])
}

// readStatus reads a reply's status line with its head and body, or a mention of a status.
func readStatus(s *scanner, i int) int {
	status, length := s.statusAt(i)
	if status == 0 {
		return i
	}
	tail := s.restOfLine(i+length, maxTailLength)
	item := Item{Kind: Status, Status: status, Tunnel: s.tunnelAt(i, status)}
	isOpenTunnel := item.Tunnel != 0 && status < http.StatusMultipleChoices
	if isOpenTunnel || strings.Contains(strings.ToLower(tail), "connection established") {
		return i + length
	}

	switch {
	case strings.HasPrefix(s.text[i:], "HTTP/"):
		item.Header, item.Body = s.replyAfter(s.lineEnd(i), status)
	case strings.Contains(tail, "://") && !strings.Contains(tail, "{"):
		item.Address = addressInTail().FindString(tail)
	}
	s.add(item, i, i+length, "")
	return i + length
}

// tunnelAt says whether the status at i is a proxy's answer to CONNECT.
func (s *scanner) tunnelAt(i, status int) Tunnel {
	if strings.HasPrefix(s.text[i:], "HTTP/") {
		before := s.text[max(i-maxHeadLength, 0):i]
		version := max(strings.LastIndex(before, "HTTP/"), 0) // In the line of the request that it answers.
		requestLine := before[strings.LastIndexByte(before[:version], '\n')+1 : version]
		if strings.Contains(requestLine, "CONNECT ") {
			if strings.Contains(strings.ToLower(before[version:]), "proxy-authorization:") {
				return RefusedWithLogin
			}
			return Refused
		}
	}
	lead := s.text[max(s.starts[s.row], i-maxTailLength):i]
	if status >= http.StatusMultipleChoices && containsAny(lead, tunnelFailures...) {
		return Refused
	}
	return 0
}

// statusAt returns the status that the text at i gives, or 0, and how long that text is.
func (s *scanner) statusAt(i int) (status, length int) {
	status = parseStatus(s.word)
	if status != 0 && s.isMeantAsStatus(i, status) {
		return status, statusDigits
	}
	startsLabel := func(start string) bool { return strings.EqualFold(window(s.text, i, len(start)), start) }
	if !isAnyOf(s.word[0], "hHsSrR") || !slices.ContainsFunc(statusLabelStarts, startsLabel) {
		return 0, 0
	}
	match := labelledStatus().FindStringSubmatch(window(s.text, i, maxNameLength))
	if match == nil {
		return 0, 0
	}
	return parseStatus(match[1]), len(match[0])
}

// isMeantAsStatus reports whether the number at i has its reason after it, or a word such as "returned" before it.
func (s *scanner) isMeantAsStatus(i, status int) bool {
	after := s.restOfLine(i+statusDigits, maxNameLength)
	if unitAfterNumber().MatchString(after) {
		return false
	}
	reason := strings.TrimLeft(after, " ():")
	startsReason := func(words string) bool { return strings.HasPrefix(reason, words) }
	hasReason := slices.ContainsFunc([]string{http.StatusText(status), "Client Error", "Server Error"}, startsReason)
	return hasReason || beforeStatus().MatchString(s.text[max(s.starts[s.row], i-maxLeadLength):i])
}

// replyAfter returns the head and body of a reply that failed. The body starts at the
// first line that is no header, since a copy may lose the blank line.
func (s *scanner) replyAfter(i, status int) (http.Header, string) {
	header := http.Header{}
	if status < http.StatusMultipleChoices {
		return header, ""
	}

	var body []string
	for line := range strings.SplitSeq(window(s.text, i, maxReplyLength), "\n") {
		s.spend(len(line) + 1)
		trimmed := strings.TrimSpace(line)
		if trimmed == "" || verboseLine().MatchString(trimmed) {
			continue
		}
		method, target, _ := strings.Cut(trimmed, " ")
		hasVersion := strings.Contains(trimmed, "HTTP/") && !softwareHeader().MatchString(trimmed)
		if hasVersion || (isMethod(method) && isTarget(target)) {
			break // The next request or reply.
		}
		if len(body) == 0 {
			if match := headerLine().FindStringSubmatch(trimmed); match != nil {
				header.Add(match[1], match[2])
				continue
			}
		}
		body = append(body, line)
	}
	return header, strings.Join(body, "\n")
}
