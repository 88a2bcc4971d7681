package inspect

import (
	"encoding/json"
	"errors"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

type finders struct{ status, header, noise, object, jwt, address, query, label, digits *regexp.Regexp }

var find = sync.OnceValue(func() finders {
	return finders{
		status: regexp.MustCompile(`(?m)^[ \t]*(?:< )?HTTP/[\d.]+ (\d{3})\b.*$`),
		header: regexp.MustCompile(`^(?:< )?([\w-]+):\s*(.*)$`),
		noise:  regexp.MustCompile(`^(?:[*>](?: |$)|<$|[{}] \[\d+ bytes data\])`), // From curl -v.
		object: regexp.MustCompile(`\{\s*(?:\\*["'\x{201c}\x{201d}]|\\[rn]|$)`),
		// Base64 of an opening brace and then a quote, a space or a line break.
		jwt:     regexp.MustCompile(`(?:^|[^\w-])((?:eyJ|eyA|ewo|ew0)[\w-])`),
		address: regexp.MustCompile(`(?i)https?://\S*\?|/\S*\?`),
		query:   regexp.MustCompile(`(?:^|[\s"'?#&])(?:code|error|errorId|state|client_id|response_type|grant_type|token_type|access_token)=`),
		label:   regexp.MustCompile(`(?i)^(?:.*\bbearer\s+|.*token["']?\s*[:=]\s*)`),
		digits:  regexp.MustCompile(`\d`),
	}
})

// splitHTTP takes apart what curl -i or -v prints. Of several replies the last counts,
// as the earlier ones are a proxy's or "100 Continue".
func splitHTTP(s string) (reply httpclient.Reply, ok bool) {
	starts := find().status.FindAllStringSubmatchIndex(s, -1)
	if starts == nil {
		return reply, false
	}
	last := starts[len(starts)-1]
	reply.Status, _ = strconv.Atoi(s[last[2]:last[3]]) // Three digits.
	reply.Header = http.Header{}
	var body []string
	for line := range strings.SplitSeq(s[last[1]:], "\n") {
		trimmed := strings.TrimSpace(line)
		if m := find().header.FindStringSubmatch(trimmed); m != nil && len(body) == 0 {
			reply.Header.Add(m[1], m[2])
		} else if trimmed != "" && !find().noise.MatchString(trimmed) {
			body = append(body, line)
		}
	}
	reply.Body = []byte(strings.Join(body, "\n"))
	return reply, true
}

// stripLogPrefix removes what a logger or a mail program put before every line.
// The first line shows what that is: whatever precedes the content, give or take its digits.
func stripLogPrefix(s string, contentAt int) string {
	start := strings.LastIndex(s[:contentAt], "\n") + 1
	shape := func(s string) string { return find().digits.ReplaceAllString(s, "0") }
	prefix := shape(s[start:min(contentAt, start+200)])
	lines := strings.Split(s[contentAt:], "\n")
	for i, line := range lines[1:] {
		head, shared := shape(line[:min(len(line), len(prefix))]), 0
		for shared < len(head) && head[shared] == prefix[shared] {
			shared++
		}
		// Part of the prefix may be a label that only the first line has.
		if shared = strings.LastIndex(head[:shared], " ") + 1; shared > 0 {
			lines[i+1] = line[shared:]
		}
	}
	return strings.Join(lines, "\n")
}

// findObject returns the first JSON object in s, undoing what logs and editors do to one.
func findObject(s string) (object token.Object, rest string, err error) {
	at := find().object.FindStringIndex(s)
	if at == nil { // Every line may have a prefix.
		brace := strings.Index(s, "{\n")
		if brace < 0 {
			return nil, "", token.ErrNotJSON
		}
		at = []int{brace}
	}
	doc := stripLogPrefix(s, at[0])
	joined := strings.ReplaceAll(doc, "\n", "")
	var unescaped string
	_ = json.NewDecoder(strings.NewReader(`"` + joined + `"`)).Decode(&unescaped) // JSON inside a JSON string.
	requote := strings.NewReplacer("\u201c", `"`, "\u201d", `"`, "\u00a0", " ", "'", `"`)
	err = token.ErrNotJSON
	for _, attempt := range []string{doc, joined, unescaped, requote.Replace(joined), strings.ReplaceAll(doc, `""`, `"`)} {
		got, after, gotErr := token.ParseObject(attempt)
		if gotErr == nil || errors.Is(gotErr, token.ErrTooDeep) {
			return got, after, gotErr
		}
		if len(got) > len(object) || errors.Is(gotErr, token.ErrCut) && len(got) == len(object) && attempt == doc {
			object, err = got, gotErr
		}
	}
	return object, "", err
}

// findJWT returns the first JWT in s, joined up again if it was wrapped, and whether another follows.
func findJWT(s string) (raw string, more bool) {
	at := find().jwt.FindStringSubmatchIndex(s)
	if at == nil {
		return "", false
	}
	s = stripLogPrefix(s, at[2])
	foreign := func(r rune) bool { return !text.IsBlank(r) && !text.IsAlphanumericOr(string(r), `._-=+/\`) }
	end := strings.IndexFunc(s+";", foreign)
	// A line break inside a token is a wrap. A space may be one, or may start a remark.
	var overLines, overSpaces strings.Builder
	var dots int
	remark := false
scan:
	for line := range strings.SplitSeq(s[:end], "\n") {
		for i, word := range strings.FieldsFunc(strings.TrimRight(line, `\ `), text.IsBlank) {
			if more = dots >= 2 && strings.HasPrefix(word, "eyJ") && strings.Contains(word, "."); more {
				break scan
			}
			dots += strings.Count(word, ".")
			overSpaces.WriteString(word)
			if remark = remark || i > 0; !remark {
				overLines.WriteString(word)
			}
		}
	}
	more = more || find().jwt.MatchString(s[end:])
	first := strings.FieldsFunc(s[:end], text.IsBlank)[0]
	// Dots at the end are a full stop, or mark where someone shortened it.
	tidy := func(raw string) string {
		if strings.Count(raw, ".") > 2 || strings.HasSuffix(raw, "..") {
			raw = strings.TrimRight(raw, ".")
		}
		return strings.TrimRight(raw, `\`)
	}
	for _, candidate := range []string{overLines.String(), overSpaces.String(), first} {
		if jwt := token.Decode(tidy(candidate)); jwt.Form != token.Opaque && jwt.Damage == "" {
			return tidy(candidate), more
		}
	}
	return tidy(overLines.String()), more
}

// findQuery returns the parameters of the first address or form body in s.
func findQuery(s string) (params token.Object, ok bool) {
	at := find().query.FindStringIndex(s)
	if at == nil {
		return nil, false
	}
	start := strings.LastIndexAny(s[:at[0]+1], " \t\n\"'<") + 1
	if address := find().address.FindStringIndex(s); address != nil && address[0] < start {
		start = address[0]
	}
	var joined strings.Builder
	for line := range strings.SplitSeq(stripLogPrefix(s, start), "\n") {
		joined.WriteString(strings.TrimFunc(line, text.IsBlank))
	}
	query, _, _ := strings.Cut(joined.String(), " HTTP/")
	if end := strings.IndexAny(query, "\"\u201d"); end >= 0 {
		query = query[:end]
	}
	return token.Query(text.Trim(query)), true
}

// ExtractToken returns the token in what someone copied: alone, quoted, wrapped, after a
// label, or as the named field of a JSON document or a dotenv file.
func ExtractToken(s, field string) string {
	if object, _, err := findObject(s); err == nil {
		for _, member := range object {
			if strings.HasSuffix(strings.ToLower(member.Name), field) {
				return member.Text()
			}
		}
		return ""
	}
	for line := range strings.SplitSeq(s, "\n") {
		if _, value, ok := strings.Cut(line, "="); ok && strings.Contains(strings.ToLower(line[:len(line)-len(value)]), field) {
			return text.Trim(value)
		}
	}
	s = text.Trim(find().label.ReplaceAllString(text.Trim(s), ""))
	for line := range strings.SplitSeq(s, "\n") {
		if len(strings.FieldsFunc(line, text.IsBlank)) > 1 {
			return ""
		}
	}
	return text.JoinWrapped(s)
}
