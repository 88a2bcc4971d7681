package peel

import (
	"slices"
	"strings"
)

// line is one line of a layer.
type line struct {
	text    string
	number  int    // Of the line in the layer's raw text that it came from.
	width   int    // Before its margins were removed.
	prefix  string // The first margin that was before it, in which a logger gives the level.
	peeled  []string
	settled bool // No escape is left in it.
}

func splitLines(text string) []line {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	lines := make([]line, 0, strings.Count(text, "\n")+1)
	for part := range strings.SplitSeq(text, "\n") {
		lines = append(lines, line{text: part, number: len(lines) + 1, width: len(part)})
	}
	return lines
}

// join returns the lines as one text, and where each starts in it.
func join(lines []line) (text string, starts []int) {
	var joined strings.Builder
	starts = make([]int, len(lines))
	for i, l := range lines {
		if i > 0 {
			joined.WriteByte('\n')
		}
		starts[i] = joined.Len()
		joined.WriteString(l.text)
	}
	return joined.String(), starts
}

// unwrap removes escapes and margins until none is left. It changes the lines that it is given.
func (s *search) unwrap(lines []line) []line {
	for range maxLayers {
		lines = s.removeEscapes(lines)
		if !removeMargins(lines) {
			break
		}
	}
	s.learnTogether(lines)
	return lines
}

// learnTogether learns from the lines that were unwrapped, since a secret may only now be seen to follow
// its name on the line before. The gate sees past a plain prefix by itself, and most of a log has no more.
func (s *search) learnTogether(lines []line) {
	var changed []line
	for _, l := range lines {
		if len(l.peeled) > 0 && !slices.Equal(l.peeled, []string{linePrefixes}) {
			changed = append(changed, l)
		}
	}
	if len(changed) > 1 {
		text, _ := join(changed)
		s.secrets.Learn(text)
	}
}

func (s *search) removeEscapes(lines []line) []line {
	hasEscape := false
	for i, l := range lines {
		if !l.settled {
			_, found := outermostEscape(l.text)
			lines[i].settled = !found
			hasEscape = hasEscape || found
		}
	}
	if !hasEscape {
		return lines
	}

	unescaped := make([]line, 0, len(lines))
	for _, l := range lines {
		unescaped = s.appendUnescaped(unescaped, l, 0)
	}
	return unescaped
}

// appendUnescaped appends the lines that l turns into, since an escape may stand for a line break.
func (s *search) appendUnescaped(lines []line, l line, depth int) []line {
	if l.settled || s.err != nil {
		return append(lines, l)
	}
	e, found := outermostEscape(l.text)
	if !found {
		l.settled = true
		return append(lines, l)
	}
	if depth >= maxLayers {
		s.fail(ErrTooManyLayers)
	}

	inner := e.remove(l.text)
	s.spend(len(inner))
	s.secrets.Learn(inner)
	peeled := append(slices.Clip(l.peeled), e.name)
	for _, part := range splitLines(strings.TrimSuffix(inner, "\n")) {
		part.number = l.number
		part.peeled = peeled
		part.settled = inner == l.text
		lines = s.appendUnescaped(lines, part, depth+1)
	}
	return lines
}

func outermostEscape(text string) (escape, bool) {
	if !mayHoldEscape(text) {
		return escape{}, false
	}
	for _, e := range escapes {
		if e.isIn(text) {
			return e, true
		}
	}
	return escape{}, false
}

// mayHoldEscape spares the search on a line that is only words and numbers.
func mayHoldEscape(text string) bool {
	return skip(text, 0, func(b byte) bool { return isWordByte(b) || isAnyOf(b, " .,:=/") }) < len(text)
}

// removeMargins removes one of each kind, and reports whether there were any.
func removeMargins(lines []line) (removed bool) {
	for _, m := range margins {
		alone := []string{m.name} // Most lines have no other, and can share it.
		for _, e := range m.remove(lines) {
			l := &lines[e.index]
			if l.prefix == "" {
				l.prefix = strings.TrimSuffix(l.text, e.text)
			}
			l.text = e.text
			l.settled = false
			if l.peeled == nil {
				l.peeled = alone
			}
			l.peeled = Merge(l.peeled, alone)
			removed = true
		}
	}
	return removed
}
