package extract

import (
	"errors"
	"slices"
	"strings"

	"planday-connect/internal/ordered"
)

// readJSON reads an object that is a message. Any other is left for the scanner to walk through.
func readJSON(s *scanner, i int) int {
	if s.text[i] != '{' || !objectStart().MatchString(window(s.text, i, maxNameLength)) {
		return i
	}
	end := i + objectLength(s.text[i:])
	raw := s.text[i:end]
	s.spend(len(raw))
	object, format, err := parseObject(raw)
	if errors.Is(err, ordered.ErrTooDeep) {
		s.fail(err)
		return i
	}
	if err == nil && (s.readHAREntry(object, i, end) || s.readJSONSignature(object, i, end)) {
		return end
	}

	item := recogniseObject(object)
	if item.Kind == Unknown && !holds(object, "access_token", `"client_id"`, `"grant_type"`) {
		item = recogniseRenamed(object)
	}
	isSettings := item.Kind == TokenRequest && holds(object, "access_token")
	if item.Kind == Unknown || isSettings {
		s.addLoggedCall(object, i)
		return i
	}
	isParsedQuery := format != "" && slices.ContainsFunc(item.Fields, isListedParameter)
	isOtherLanguage := errors.Is(err, ordered.ErrNotJSON) && containsAny(raw, "None", "nil", "=>", "…")
	if isParsedQuery || isOtherLanguage { // It is for readField.
		return i
	}
	if format != "" && item.Kind == TokenReply && !item.Fields.Has("access_token") { // A library holds that apart.
		item.Partial = true
	}

	if err != nil { // What broke off must not take the following lines with it.
		item.JSONErr = err
		end = s.lineEnd(i + max(strings.Index(raw, `"`+object[len(object)-1].Name+`"`), 0))
	}
	s.rememberSecrets(item.Fields)
	s.add(item, i, end, format)
	if item.Uncertain { // Something better may be inside it.
		s.addLoggedCall(object, i)
		return i
	}
	return end
}

// isListedParameter reports whether a field of OAuth's is a list, as each is in a query that Python has parsed.
func isListedParameter(field ordered.Member) bool {
	return canonicalName(field.Name) != "" && strings.HasPrefix(string(field.Value), "[")
}

// holds reports whether one of the names is deeper in a program's object. A message there, as it was sent, says more.
func holds(object ordered.Object, names ...string) bool {
	return slices.ContainsFunc(object, func(member ordered.Member) bool {
		return containsAny(string(member.Value), names...)
	})
}

// firstText returns the first member with one of the names, in any letter case.
func firstText(object ordered.Object, names ...string) string {
	for _, member := range object {
		if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, member.Name) }) {
			return member.Text()
		}
	}
	return ""
}

// addLoggedCall records the request that an entry of a structured log is about.
func (s *scanner) addLoggedCall(entry ordered.Object, i int) {
	address := firstText(entry, "url", "uri", "path", "requestUri", "requestPath", "endpoint")
	if !isTarget(address) {
		return
	}
	call := Item{Address: withoutQuery(address), Query: queryOf(address)}
	if status := parseStatus(firstText(entry, "status", "statusCode", "status_code")); status != 0 {
		call.Kind = Status
		call.Status = status
	}
	if method := strings.ToUpper(firstText(entry, "method", "requestMethod")); isMethod(method) {
		call.Kind = Request
		call.Method = method
	}
	s.add(call, i, i, "")
}

// readHAREntry reads an entry that was copied out of a HAR file, and reports whether object is one.
func (s *scanner) readHAREntry(object ordered.Object, start, end int) bool {
	if !object.Has("request") || !strings.Contains(string(object.Get("response").Value), `"content"`) {
		return false
	}
	entry := parseHAREntry([]byte(s.text[start:end]))
	if entry.Request.URL == "" {
		return false
	}
	for _, item := range entry.items(s.secrets, s.depth) {
		s.add(item, start, end, "")
	}
	return true
}

// readJSONSignature reads a JWS that is written as JSON (RFC 7515, section 7.2), and reports whether object is one.
func (s *scanner) readJSONSignature(object ordered.Object, start, end int) bool {
	signer := object
	if signers := object.Get("signatures"); signers.Present() {
		signer, _, _ = ordered.ParseObject(strings.TrimPrefix(signers.Text(), "[")) // The first, if there is one.
	}
	header := signer.Get("protected").Text()
	if !startsJWT(header) || !signer.Get("signature").IsString() {
		return false
	}
	raw := header + "." + object.Get("payload").Text() + "." + signer.Get("signature").Text()
	s.remember(raw)
	s.add(Item{Kind: Token, Token: raw}, start, end, "a JWS as JSON")
	return true
}
