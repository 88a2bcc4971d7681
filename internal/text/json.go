package text

import (
	"bytes"
	"encoding/json"
)

// JSON returns v as an indented document that is safe to print.
func JSON[T any](v T) (string, error) {
	var buf bytes.Buffer
	encoder := json.NewEncoder(&buf)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(v); err != nil {
		return "", err
	}
	return SafeJSON(buf.String()), nil
}

// SafeJSON escapes the characters that JSON allows raw but a terminal acts on.
// They can only occur inside strings, so the document's value does not change.
func SafeJSON(doc string) string {
	// The control characters below DEL are already escaped, or are the document's own line breaks.
	const del = 0x7f
	return escapeRunes(doc, func(r rune) bool { return r >= del && isControl(r) })
}
