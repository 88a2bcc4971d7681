package steps

import (
	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/textinput"

	"planday-connect/internal/theme"
)

// maxSearchLength bounds the work of a search, which tries every word on every call at every key.
const maxSearchLength = 500

func newInput(t *theme.Theme, placeholder string) textinput.Model {
	input := textinput.New()
	input.Prompt = ""
	input.Placeholder = placeholder
	input.TextStyle = t.Base
	input.PromptStyle = t.Base
	input.PlaceholderStyle = t.Dim
	input.Cursor.Style = t.Base
	input.Cursor.TextStyle = t.Base
	input.Cursor.SetMode(cursor.CursorStatic)
	input.KeyMap.Paste.SetEnabled(false) // It would run a clipboard program; the terminal's own paste works.
	return input
}

func newSearchInput(t *theme.Theme, placeholder string) textinput.Model {
	input := newInput(t, placeholder)
	input.CharLimit = maxSearchLength
	input.Focus()
	return input
}

// resizeInput returns a copy of input that shows width columns of text, and the cursor after them.
func resizeInput(input textinput.Model, width int) textinput.Model {
	if input.Width != width {
		input.Width = width
		input.SetCursor(input.Position()) // This is what scrolls a long value into the new width.
	}
	return input
}
