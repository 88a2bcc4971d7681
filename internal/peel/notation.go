package peel

import (
	"slices"
	"strings"

	"planday-connect/internal/token"
)

const (
	openers = "{[("
	closers = "}])"
)

// parser reads an object as any language prints it. They all come down to names, separators and values in brackets.
type parser struct {
	text  string
	i     int
	depth int
	// Swift prints a dictionary in square brackets, with names as in JSON and values without quotes.
	inSquareBrackets bool
	err              error // One of package token's.
}

func (p *parser) at(offset int) byte { return byteAt(p.text, p.i+offset) }

func (p *parser) skip(matches func(byte) bool) { p.i = skip(p.text, p.i, matches) }

// stop records that the text ends here, or is no longer an object.
func (p *parser) stop() {
	switch {
	case p.err != nil:
		return
	case strings.TrimSpace(window(p.text, p.i, maxNameLength)) == "":
		p.err = token.ErrCut
	default:
		p.err = token.ErrNotJSON
	}
}

// group reads from an opening bracket to its closing one. After an error, it has the members that were whole.
func (p *parser) group() value {
	start := p.i
	closer := closers[strings.IndexByte(openers, p.at(0))]
	p.i++
	p.depth++
	if p.depth > token.MaxDepth {
		p.err = token.ErrTooDeep
	}

	v := value{shape: group}
	isJSON := false
	for p.err == nil {
		p.skip(func(b byte) bool { return isSpace(b) || b == ',' || b == ';' })
		if p.at(0) == closer {
			p.i++
			break
		}
		p.inSquareBrackets = closer == ']'
		member, l := p.element(v.members)
		if isJSON && !l.isJSON() { // The object was cut, and this is the log's next line.
			p.stop()
		}
		isJSON = l.isJSON()
		if p.err == nil {
			v.members = append(v.members, member)
		}
	}
	p.depth--
	v.raw = p.text[start:p.i]
	return v
}

// element reads a name and its value, or an item of a list.
func (p *parser) element(earlier []value) (value, label) {
	if l, ok := labelAt(p.text, p.i); ok {
		p.i = l.end
		return p.value(l), l
	}
	start := p.i
	followsPair := len(earlier) > 0 && earlier[len(earlier)-1].name != ""
	if followsPair && !strings.HasPrefix(p.text[p.i:], "...") {
		if isQuote(p.at(0)) {
			p.quoted() // It tells a name that was cut from one that is malformed.
		}
		p.stop()
		return value{}, label{}
	}
	item := p.value(label{})
	if p.i == start || (item.shape == bare && p.at(0) == '\n' && !p.closesNext()) {
		p.stop()
	}
	return item, label{}
}

func (p *parser) closesNext() bool {
	return isAnyOf(byteAt(p.text, skip(p.text, p.i, isSpace)), closers)
}

// value reads the value after a label.
func (p *parser) value(l label) value {
	p.skip(isBlank)
	if p.at(0) == '\n' && (l.quote != 0 || p.opensNextLine()) {
		p.skip(isSpace)
	}
	start := p.i
	p.i += typeLength(p.text, p.i)
	hasType := p.i > start

	var v value
	switch {
	case isQuote(p.at(0)):
		v = p.quoted()
	case isAnyOf(p.at(0), openers) && (hasType || !startsRemark(l)):
		v = unwrapLone(p.group())
	case l.isJSON() && !p.inSquareBrackets:
		v = p.literal()
	default:
		v = p.bare(l)
	}
	v.name = l.name
	return v
}

func (p *parser) opensNextLine() bool {
	next := skip(p.text, p.i, isSpace)
	_, isLabel := labelAt(p.text, next)
	return p.depth > 0 && !isLabel && isAnyOf(byteAt(p.text, next), `"'{[(`)
}

// startsRemark tells a sentence that starts with a bracket from a list.
func startsRemark(l label) bool {
	return l.quote == 0 && holdsWords(l.name) && canonicalName(l.name) != "scope"
}

// typeName matches what stands before a value and says what it is: u”, string(3) "", Some(, &oauth2.Token{, Array (.
var typeName = lazyRegexp(`^(?:` +
	`(?:[ubr@]|string\(\d+\) )["']|` +
	`(?:array\(\d+\) |object\([\w\\]+\)#\d+ \(\d+\) |\[Object[\w: ]*\] |map\[string\][\w ]+(?:\{\})?)\{|` +
	`(?:Array|array|\w+ Object)\s*\(|` +
	`[&@]?[\w.:]*[{(\[]|[A-Z]\w+ [{\[])`)

// typeLength returns the length of the type's name at i, or zero.
func typeLength(text string, i int) int {
	if !isLetter(byteAt(text, i)) && !isAnyOf(byteAt(text, i), "&@[") {
		return 0
	}
	ahead := window(text, i, maxNameLength)
	if !strings.ContainsAny(ahead, `"'{[(`) {
		return 0
	}
	return max(len(typeName().FindString(ahead))-1, 0)
}

// unwrapLone returns the one value in Some("a") or int(3).
func unwrapLone(v value) value {
	if len(v.members) == 1 && v.members[0].name == "" && v.raw[0] == '(' {
		return v.members[0]
	}
	return v
}

// quoted reads a string, and those that are added to it. A line break inside one is a wrap.
func (p *parser) quoted() value {
	start := p.i
	var text strings.Builder
	for {
		end, ok := closingQuote(p.text, p.i)
		if !ok {
			p.i = end
			p.err = token.ErrCut
			return value{}
		}
		text.WriteString(unescapeBackslashes(strings.ReplaceAll(p.text[p.i+1:end], "\n", "")))
		p.i = end + 1

		next, ok := p.nextPart()
		if !ok {
			return value{shape: quoted, text: text.String(), raw: p.text[start:p.i]}
		}
		p.i = next
	}
}

// nextPart returns where a long string goes on, as Node and Python's pprint break one.
func (p *parser) nextPart() (next int, ok bool) {
	next = skip(p.text, p.i, func(b byte) bool { return isSpace(b) || b == '+' })
	if next == p.i || byteAt(p.text, next) != '\'' || p.at(-1) != '\'' {
		return 0, false
	}
	_, isLabel := labelAt(p.text, next)
	return next, !isLabel
}

// closingQuote returns the index of the quote that closes the one at i, or else how far it looked.
func closingQuote(text string, i int) (end int, ok bool) {
	for j := i + 1; j < len(text); j++ {
		switch text[j] {
		case '\\':
			j = skip(text, j+1, func(b byte) bool { return b == '\n' })
		case text[i]:
			return j, !isAlphanumeric(byteAt(text, j+1))
		}
	}
	return len(text), false
}

// literal reads a number or a keyword in JSON, which a wrap may run through.
func (p *parser) literal() value {
	end := skip(p.text, p.i, func(b byte) bool { return isWordByte(b) || isAnyOf(b, ".+\n") })
	text := strings.ReplaceAll(p.text[p.i:end], "\n", "")
	switch {
	case end == len(p.text) && p.depth > 0:
		p.err = token.ErrCut // A number that ends the input may have lost digits.
	case text == "" || (!isJSONLiteral(text) && !slices.Contains(nothings, text)):
		p.stop()
	default:
		p.i += len(strings.TrimRight(p.text[p.i:end], "\n"))
	}
	return value{text: text}
}

// bare reads a value without quotes: up to the end of its line or its group, or to the next name.
func (p *parser) bare(l label) value {
	start := p.i
	isProse := holdsWords(l.name)
	open := 0
	for ; p.i < len(p.text) && p.at(0) != '\n'; p.i++ {
		b := p.at(0)
		if open == 0 && (isAnyOf(b, closers) || p.endsBare(l, isProse)) {
			break
		}
		if isAnyOf(b, openers) {
			open++
		}
		if isAnyOf(b, closers) {
			open--
		}
	}
	return value{text: trimStrayQuotes(strings.TrimRight(p.text[start:p.i], " \t,;"))}
}

// trimStrayQuotes removes from a value's end the quotes that close a string around it.
func trimStrayQuotes(text string) string {
	trimmed := strings.TrimRight(text, `"'`)
	for _, quote := range []string{`"`, "'"} {
		if strings.Contains(trimmed, " "+quote) && strings.HasPrefix(text[len(trimmed):], quote) {
			return trimmed + quote
		}
	}
	return trimmed
}

// isOneWord reports whether a space ends the value after l. After "error:" there may be a sentence.
func isOneWord(l label) bool {
	name := canonicalName(l.name)
	startsSentence := name == "error" && l.separator != "="
	return name != "" && !holdsWords(name) && !startsSentence
}

func (p *parser) endsBare(l label, isProse bool) bool {
	b := p.at(0)
	isListed := b == ',' || b == ';'
	followsBlank := isBlank(p.at(-1))
	switch {
	case isQuote(b):
		return !isProse && p.depth == 0 // The string that the pairs are in.
	case b == '<' && p.at(1) == '/':
		return true // The element that they are in.
	case isBlank(b) && p.depth == 0 && isOneWord(l):
		return true
	case isListed && l.name == "":
		return true
	case !isListed && (!followsBlank || isBlank(b)):
		return false
	}

	start := p.i
	if isListed {
		start = skip(p.text, p.i+1, isBlank)
	}
	next, ok := labelAt(p.text, start)
	if !ok || next.separator != l.separator {
		return false
	}
	if !isProse || next.separator == "=>" {
		return true
	}
	isTight := !isBlank(byteAt(p.text, next.end))
	isKnown := canonicalName(next.name) != ""
	return (isListed && (isKnown || next.separator != ":")) || (isTight && isKnown)
}
