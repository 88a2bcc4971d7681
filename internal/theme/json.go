package theme

import (
	"strings"

	"github.com/muesli/termenv"
)

// span is a part of a line that has one style.
type span struct {
	text  string
	style termenv.Style
}

// ColorJSON returns a document, made safe, with its names and strings in colour.
func (t *Theme) ColorJSON(document string) string {
	return strings.Join(t.Render([]Row{JSON(document)}, 0), "\n")
}

// wrapJSON is hardWrap in colour. Each line gets its own escape codes, as it may be scrolled to the top.
func (t *Theme) wrapJSON(line string, width int) []string {
	spans := t.jsonSpans(line)
	lines := hardWrap(line, width)
	for i, rest := range lines {
		var colored strings.Builder
		for rest != "" {
			next := &spans[0]
			size := min(len(next.text), len(rest))
			colored.WriteString(next.style.Styled(rest[:size]))
			rest = rest[size:]
			next.text = next.text[size:]
			if next.text == "" {
				spans = spans[1:]
			}
		}
		lines[i] = colored.String()
	}
	return lines
}

// jsonSpans looks only for quotes, so it also reads JSON that was cut short or stands among other text.
func (t *Theme) jsonSpans(line string) []span {
	var spans []span
	for {
		start := strings.IndexByte(line, '"')
		if start < 0 {
			return append(spans, span{text: line})
		}
		end := endOfString(line, start)
		style := t.jsonString
		if strings.HasPrefix(line[end:], ":") {
			style = t.jsonName
		}
		spans = append(spans, span{text: line[:start]}, span{text: line[start:end], style: style})
		line = line[end:]
	}
}

// endOfString returns the index after the quote that closes the one at start, or else the end of the line.
func endOfString(line string, start int) int {
	for i := start + 1; i < len(line); i++ {
		switch line[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(line)
}
