package extract

import "strings"

// line is one line of a layer.
type line struct {
	text        string
	withMargins string // Its length is the width at which it may have been wrapped.
	number      int    // Of the line in the layer's raw text that it came from.
	layers      []string
}

func (l line) width() int  { return len(l.withMargins) }
func (l line) indent() int { return skip(l.text, 0, isBlank) }

// rewrite gives the line another text, and records which layer that took off.
func (l *line) rewrite(text, layer string) {
	l.text = text
	l.layers = MergeLayers(l.layers, layer)
}

func splitLines(text string) []line {
	text = strings.ReplaceAll(text, "\r\n", "\n")
	lines := make([]line, 0, strings.Count(text, "\n")+1)
	for part := range strings.SplitSeq(text, "\n") {
		lines = append(lines, line{text: part, withMargins: part, number: len(lines) + 1})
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

// unwrap removes escapes and margins until none is left.
func (s *search) unwrap(lines []line) []line {
	for range maxLayers {
		unescaped := make([]line, 0, len(lines))
		for _, l := range lines {
			unescaped = s.appendUnescaped(unescaped, l, 0)
		}
		lines = unescaped
		decodeQuotedPrintable(lines)
		if !removeMargins(lines) {
			break
		}
	}
	turnTables(lines)
	return lines
}

// appendUnescaped appends the lines that l turns into, since an escape may stand for a line break.
func (s *search) appendUnescaped(lines []line, l line, depth int) []line {
	unescaped, layer := undoEscape(l.text)
	if layer == "" || s.err != nil {
		return append(lines, l)
	}
	if depth >= maxLayers {
		s.fail(errTooManyLayers)
	}

	s.spend(len(unescaped))
	layers := MergeLayers(l.layers, layer)
	for _, part := range splitLines(strings.TrimSuffix(unescaped, "\n")) {
		part.number = l.number
		part.layers = layers
		lines = s.appendUnescaped(lines, part, depth+1)
	}
	return lines
}
