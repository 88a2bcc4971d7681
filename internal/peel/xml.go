package peel

import (
	"html"
	"strings"
)

const maxElementLength = 16 << 10

var (
	element = lazyRegexp(`^\s*<(?:\w+:)?([\w-]+)(?: [^<>]*)?>(?:<!\[CDATA\[(.*?)\]\]>|([^<>]*))</[\w:-]+>`)
	input   = lazyRegexp(`^\s*<input [^<>]*?name=["']([\w-]+)["'][^<>]*? value=["']([^"'<>]*)["'][^<>]*>()`)
)

// readXML reads a run of XML elements, or of the hidden inputs with which response_mode=form_post answers.
func readXML(s *scanner, i int) int {
	if s.text[i] != '<' {
		return i
	}
	tag := s.text[i+1 : skip(s.text, i+1, isWordByte)]
	pattern := element
	switch {
	case tag == "input":
		pattern = input
	case canonicalName(tag) == "":
		return i
	}

	var pairs []value
	end := i
	for len(pairs) < maxPairs {
		match := pattern().FindStringSubmatch(window(s.text, end, maxElementLength))
		if match == nil {
			break
		}
		pairs = append(pairs, value{name: match[1], text: strings.TrimSpace(html.UnescapeString(match[2] + match[3]))})
		end += len(match[0])
	}
	s.spend(end - i)

	item := recognisePrinted(pairs)
	if item.Kind == Unknown || item.Weak {
		return i
	}
	s.learn(item.Fields)
	s.add(item, "XML or HTML elements")
	return end
}
