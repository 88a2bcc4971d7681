package peel

import "strings"

// label is a name and what ties it to its value.
type label struct {
	name      string
	quote     byte // Around the name, if any.
	separator string
	end       int
}

func (l label) isJSON() bool { return l.quote == '"' && l.separator == ":" }

// labelAt reads the label at i: name:, "name":, u'name':, :name =>, [name] =>, ["name"]=>, @name= or :name.
func labelAt(text string, i int) (l label, ok bool) {
	sigil := byteAt(text, i)
	inBrackets := sigil == '['
	hasSigil := isAnyOf(sigil, "[:@$")
	hasTypePrefix := isAnyOf(byteAt(text, i), "ub") && isQuote(byteAt(text, i+1))
	if hasSigil || hasTypePrefix {
		i++
	}

	if isQuote(byteAt(text, i)) {
		l.quote = text[i]
		l.name, i, ok = quotedName(text, i)
	} else {
		i = afterNamespace(text, i, sigil)
		end := i + skip(window(text, i, maxNameLength), 0, func(b byte) bool { return isWordByte(b) || b == '.' })
		l.name = text[min(i, end):end]
		ok = end > i
		i = end
	}
	if !ok {
		return label{}, false
	}

	if inBrackets { // PHP adds :protected or :private.
		i = skip(text, i, func(b byte) bool { return isLower(b) || b == ':' })
		if byteAt(text, i) != ']' {
			return label{}, false
		}
		i++
	}
	l.separator, l.end = separatorAt(text, i, l.quote != 0)
	if l.separator == "" {
		l.separator, l.end = spacingAt(text, i, sigil, l.name)
	}
	return l, l.separator != "" && (!inBrackets || l.separator != ":")
}

func quotedName(text string, i int) (name string, end int, ok bool) {
	const maxQuotedLength = 1024 // A claim's name may be an address.
	length, ok := closingQuote(window(text, i, maxQuotedLength), 0)
	if !ok {
		return "", 0, false
	}
	name = unescapeBackslashes(strings.ReplaceAll(text[i+1:i+length], "\n", ""))
	return name, i + length + 1, true
}

func separatorAt(text string, nameEnd int, mayBeWrapped bool) (separator string, end int) {
	const expanded = "\n: \n" // An object that was opened in Chrome's tools, and copied.
	if window(text, nameEnd, len(expanded)) == expanded {
		return ":", nameEnd + len(expanded)
	}
	i := skip(text, nameEnd, isBlank)
	if mayBeWrapped {
		i = skip(text, i, isSpace)
	}
	rest := window(text, i, len("://"))
	switch {
	case rest == "://", strings.HasPrefix(rest, "::"), strings.HasPrefix(rest, "=="):
		return "", 0
	case strings.HasPrefix(rest, "=>"), strings.HasPrefix(rest, "->"):
		return rest[:2], i + 2
	case strings.HasPrefix(rest, ":"), strings.HasPrefix(rest, "="):
		return rest[:1], i + 1
	case byteAt(text, nameEnd) == '\t' && !mayBeWrapped: // A row copied from a browser's tools.
		return "\t", i
	default:
		return "", 0
	}
}

// afterNamespace skips to the last part of Clojure's :oauth/scope or R's $credentials$scope.
func afterNamespace(text string, i int, sigil byte) int {
	var mark byte
	switch sigil {
	case ':':
		mark = '/'
	case '$':
		mark = '$'
	default:
		return i
	}
	ahead := window(text, i, maxNameLength)
	if !isLetter(byteAt(ahead, 0)) {
		return i
	}
	end := skip(ahead, 0, func(b byte) bool { return isWordByte(b) || b == '.' || b == mark })
	return i + strings.LastIndexByte(ahead[:end], mark) + 1
}

// spacingAt is separatorAt for Clojure and R, which have none: the sigil or the quote before a name marks it.
func spacingAt(text string, nameEnd int, sigil byte, name string) (separator string, end int) {
	const rSeparator = "\n[1] "
	ahead := window(text, nameEnd, maxNameLength)
	gap := skip(ahead, 0, isSpace)
	startsValue := gap > 0 && (byteAt(ahead, gap) == '"' || isDigit(byteAt(ahead, gap)))
	isOnLine := byteAt(ahead, 0) == ' '
	isStringKey := sigil == '"' && isOnLine && canonicalName(name) != ""
	switch {
	case sigil == '$' && strings.HasPrefix(ahead, rSeparator):
		return rSeparator, nameEnd + len(rSeparator)
	case sigil == ':' && isOnLine:
		return " ", nameEnd + 1
	case startsValue && (sigil == ':' || isStringKey):
		return " ", nameEnd + gap
	default:
		return "", 0
	}
}
