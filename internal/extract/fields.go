package extract

import (
	"slices"
	"strings"

	"planday-connect/internal/ordered"
	"planday-connect/internal/token"
)

// The fields of one message may have this much of other text between them.
const (
	maxGapLines  = 8
	maxGapLength = 4 << 10
)

var (
	// pairPunctuation matches what stands between two pairs in a list of them, as in Postman's or PHP's.
	pairPunctuation = lazyRegexp(`(?i)^(?:\W|key|name|s:\d+)*$`)
	// otherLine matches a blank line, or a whole line of words with no name and value among them.
	otherLine = lazyRegexp(`\n[^\n:=|>"'\t(){}\[\]$]*\n[^$]*$`)
	// idleCounter matches the end of a metric's labels, if it has counted nothing.
	idleCounter = lazyRegexp(`^[^{}]*\} 0(?:\.0)?$`)
	expiryName  = lazyRegexp(`(?i)expir(?:y|ation|es_?at)`)
)

// fieldList is the fields that have been read since the last message.
type fieldList struct {
	fields     ordered.Object // Under their names as they were written.
	start, end int
	notation   byte // Of the last field.
	isQuoted   bool // The first name and its value were both in quotes, as in an object and not in a sentence.
}

func (l *fieldList) has(name string) bool {
	return slices.ContainsFunc(l.fields, func(field ordered.Member) bool { return canonicalName(field.Name) == name })
}

// isEndedBy reports whether an item that follows cannot be a part of the same object.
func (l *fieldList) isEndedBy(item Item) bool {
	isErrorsOwnStatus := item.Kind == Status && item.Header == nil && l.has("error")
	return item.Kind != Token && !isErrorsOwnStatus
}

// takes reports whether a field with this name belongs with the list, and neither repeats nor answers it.
func (l *fieldList) takes(name string) bool {
	isRequest := l.has("grant_type") || l.has("response_type")
	isAnswer := name == "error" || name == "access_token" || name == "id_token"
	followsCallback := name == "grant_type" && l.has("state")
	return !l.has(name) && !followsCallback && (!isRequest || !isAnswer)
}

// readField reads one of OAuth's names with its value, in whatever notation they are.
func readField(s *scanner, i int) int {
	name := canonicalName(s.word)
	if name == "" || i < s.queryEnd {
		return i
	}
	start, ok := s.valueStart(i)
	if !ok {
		return i
	}
	value, end, ok := s.valueAt(start, name, i-s.starts[s.row])
	s.spend(end - i)
	if !ok {
		return i
	}

	if len(s.fields.fields) > 0 && (!s.fields.takes(name) || !s.isNearFields(i)) {
		s.endFields()
	}
	if len(s.fields.fields) == 0 {
		s.fields.start = i
		s.fields.isQuoted = isQuote(s.at(i-1)) && isQuote(s.at(start))
	}
	s.fields.fields = append(s.fields.fields, toMember(s.word, value, isQuote(s.at(start))))
	s.fields.end = end
	s.fields.notation = s.notationAt(i)
	if strings.Contains(value, " ") && name != "scope" && name != "error_description" {
		return i // It may be a sentence that quotes a message.
	}
	return end
}

// isNearFields reports whether the name at i is in the same object or list as the fields before it.
func (s *scanner) isNearFields(i int) bool {
	gap := s.text[min(s.fields.end, i):i]
	if len(gap) > maxGapLength || strings.Count(gap, "\n") > maxGapLines {
		return false
	}
	if strings.Contains(gap, "\n") && (opensBracket(gap) || s.notationAt(i) != s.fields.notation) {
		return false
	}
	hasOnlyPunctuation := pairPunctuation().MatchString(gap)
	closesObject := strings.Count(gap, "}") > strings.Count(gap, "{")
	return hasOnlyPunctuation || (!closesObject && !otherLine().MatchString(gap))
}

// opensBracket reports whether the text before a name starts an object. The name's own brackets do not count.
func opensBracket(gap string) bool {
	gap = strings.TrimRight(gap, `["'`)
	opened := strings.Count(gap, "{") + strings.Count(gap, "(") + strings.Count(gap, "[")
	closed := strings.Count(gap, "}") + strings.Count(gap, ")") + strings.Count(gap, "]")
	return opened > closed
}

// endFields makes a message of the fields that have been read, if they are one.
func (s *scanner) endFields() {
	list := s.fields
	if len(list.fields) == 0 {
		return
	}
	s.fields = fieldList{}
	s.rememberSecrets(list.fields)

	if item := s.recogniseFields(list); item.Kind != Unknown {
		s.add(item, list.start, list.end, "names and values")
		return
	}
	for _, field := range list.fields {
		if raw := trimTokenEnd(field.Text()); startsJWT(raw) && token.Decode(raw).Form != token.Opaque {
			s.addToken(Item{Token: raw, AsAccess: canonicalName(field.Name) == "access_token"}, list.start, list.end)
		}
	}
}

// recogniseFields asks more of loose names and values than of an object, since any log line may hold a few.
func (s *scanner) recogniseFields(list fieldList) Item {
	item := recogniseRenamed(list.fields)
	if item.Kind == ErrorReply { // Then a code is the exception's own.
		item.Fields = slices.DeleteFunc(item.Fields, func(field ordered.Member) bool { return field.Name == "code" })
	}
	first := list.fields[0]
	isAlone := len(list.fields) == 1
	isParameter := isAlone && s.at(list.start+len(first.Name)) == '=' && !isQuote(s.at(list.end-1))
	switch {
	case isParameter && item.Kind != ErrorReply:
		item = recogniseQuery(list.fields, "", false)
		item.Uncertain = true
		item.Partial = item.Kind == TokenReply
		return item
	case item.Kind == Unknown, item.Uncertain && !list.isQuoted && !isParameter:
		return Item{}
	case idleCounter().MatchString(s.restOfLine(list.end, maxTailLength)):
		return Item{}
	case isAlone && item.Kind == TokenReply && !list.isQuoted:
		return Item{}
	case isAlone && slices.Contains(sharedErrors, first.Text()) && !list.isQuoted:
		item.Uncertain = true
	}

	isWhole := list.isQuoted
	if item.Kind == TokenReply {
		isWhole = s.isWholeReply(item.Fields, list)
	}
	item.Partial = item.Partial || !isWhole
	return item
}

// isWholeReply reports whether a program printed all that a server sent. It prints what it likes,
// but nobody picks out token_type.
func (s *scanner) isWholeReply(fields ordered.Object, list fieldList) bool {
	after := window(s.text, list.end, maxTailLength)
	around := s.text[max(list.start-maxTailLength, 0):list.end] + after
	isCut := containsAny(around, "...", "…") || strings.Contains(after, "_token")
	isSaved := expiryName().MatchString(around)
	hasUsualFields := fields.Has("token_type") && fields.Has("access_token") && fields.Has("expires_in")
	return hasUsualFields && !isCut && !isSaved
}
