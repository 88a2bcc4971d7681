package peel

import (
	"encoding/json"
	"errors"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/redact"
	"planday-connect/internal/token"
)

// readObject reads an object in brackets. One that is not OAuth's is left for the scanner to walk through.
func readObject(s *scanner, i int) int {
	if !isAnyOf(s.text[i], openers) || !s.startsObject(i) {
		return i
	}
	p := parser{text: s.text, i: i}
	object := p.group()
	s.spend(p.i - i)
	if errors.Is(p.err, token.ErrTooDeep) {
		s.fail(p.err)
		return i
	}
	if s.readHAREntry(object) || s.readJSONSignature(object) {
		return p.i
	}

	members := object.named()
	s.learnMembers(members)
	item, notation := s.recogniseMembers(members, object.raw)
	if s.isIdleCounter(p.i) {
		return p.i
	}
	item.Break = p.err
	item.Partial = item.Partial || isAbridged(object) || s.isRemainder(item, notation, i)
	if item.Kind != Unknown || (s.anyObject && p.err == nil && s.text[i] == '{') {
		s.add(item, notation)
	}
	if item.Kind != Unknown && !item.Weak {
		return s.endOfObject(i, p)
	}

	s.addLoggedCall(object)
	if p.err == nil && len(members) > 0 && i >= s.objectEnd && item.Kind == Unknown {
		s.objectEnd = p.i
	}
	return i
}

// isAbridged reports whether an object ends in the dots with which a browser's tools leave out the rest.
func isAbridged(object value) bool { return strings.HasSuffix(object.raw, ",\u2026}") }

// isRemainder reports whether the object at i is what a program kept of a reply, apart from its access token:
// on its own, saved with the App ID, or as the other fields inside a library's token.
func (s *scanner) isRemainder(item Item, notation string, i int) bool {
	const reach = 4096 // Past an access token's value, back to its name.
	if item.Kind != TokenReply || item.Fields.Has("access_token") {
		return false
	}
	before := s.text[max(i-reach, 0):i]
	isAlone := notation != "" && !item.Fields.Has("token_type")
	return isAlone || item.Fields.Has("client_id") || containsAny(before, "AccessToken", "accessToken")
}

// startsObject reports whether a name or another bracket follows the bracket at i.
func (s *scanner) startsObject(i int) bool {
	first := skip(s.text, i+1, isSpace)
	_, isLabel := labelAt(s.text, first)
	return isLabel || isAnyOf(s.at(first), openers)
}

// isIdleCounter reports whether the object that ends at end is the labels of a metric that has counted nothing.
func (s *scanner) isIdleCounter(end int) bool {
	count := s.restOfLine(end, maxNameLength)
	return s.at(end-1) == '}' && (count == " 0" || count == " 0.0")
}

// endOfObject keeps an object that broke off from taking the next line with it.
func (s *scanner) endOfObject(start int, p parser) int {
	if p.err == nil {
		return p.i
	}
	lastLine := s.starts[s.rowAt(p.i)]
	if lastLine > start {
		return lastLine
	}
	return s.lineEnd(start)
}

func (s *scanner) learnMembers(members []value) {
	for _, member := range members {
		if member.shape != group && member.name != "code" && redact.IsSecretName(member.name) {
			s.learnValue(member.name, member.text)
		}
	}
}

// recogniseMembers takes JSON at its word first, and only then as a program's own object.
func (s *scanner) recogniseMembers(members []value, raw string) (item Item, notation string) {
	hasKnownName := slices.ContainsFunc(members, func(member value) bool {
		return canonicalName(member.name) != "" || member.name == "title"
	})
	if !hasKnownName && !s.anyObject {
		return Item{}, ""
	}

	isJSON := strings.HasPrefix(strings.TrimLeft(raw, "{ \t\n"), `"`) && !strings.Contains(raw, `"=>`)
	if isJSON || s.anyObject {
		item = recogniseObject(toObject(members))
	} else {
		notation = "a printed object"
	}
	if item.Kind == Unknown && !s.anyObject {
		item = recognisePrinted(members)
	}
	if item.Partial && holdsOriginal(members) {
		return Item{}, ""
	}
	s.learn(item.Fields)
	return item, notation
}

// holdsOriginal reports whether a library's object also has the message as it was sent, which says more.
func holdsOriginal(members []value) bool {
	raw := value{members: members}.get("raw")
	return containsAny(raw.raw, "client_id", "access_token", "grant_type")
}

// addLoggedCall records the request that an entry of a structured log is about.
func (s *scanner) addLoggedCall(entry value) {
	address := entry.get("url", "uri", "path", "requestUri", "requestPath", "endpoint").text
	status, _ := strconv.Atoi(entry.get("status", "statusCode", "status_code").text) // Zero if there is none.
	if !isStatus(status) {
		status = 0
	}
	method := strings.ToUpper(entry.get("method", "requestMethod").text)

	switch {
	case isTarget(address) && isMethod(method):
		s.add(Item{Kind: Request, Method: method, Address: withoutQuery(address), Status: status}, "")
	case isTarget(address) && status != 0:
		s.add(Item{Kind: Status, Address: withoutQuery(address), Status: status}, "")
	}
}

// readHAREntry reads an entry that was copied out of a HAR file, and reports whether object is one.
func (s *scanner) readHAREntry(object value) bool {
	isEntry := object.get("request").get("url").text != "" && object.get("response").get("content").shape == group
	if !isEntry || !json.Valid([]byte(object.raw)) {
		return false
	}
	har := harReader{secrets: s.secrets, depth: s.depth}
	for _, item := range har.items([]byte(object.raw)) {
		s.add(item, harName)
	}
	return true
}

// FirstObject returns the first whole object in text, whatever it holds and whatever carries it.
func FirstObject(text string) (token.Object, bool) {
	s := newSearch(new(redact.Set), len(text))
	s.anyObject = true
	for _, item := range s.scan(splitLines(text), 0, false) {
		if item.Fields != nil && item.Break == nil && !item.Weak {
			return item.Fields, true
		}
	}
	return nil, false
}

// Unwrap returns text without its escapes and margins.
func Unwrap(text string) string {
	s := newSearch(new(redact.Set), len(text))
	unwrapped, _ := join(s.unwrap(splitLines(text)))
	return unwrapped
}
