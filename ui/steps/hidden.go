package steps

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

const maxHiddenBullets = 12

// hiddenField takes text of any number of lines, and shows only its length.
type hiddenField struct {
	runes     []rune
	lineEnded bool // Enter was pressed. It becomes a line break only if more text follows.
	submitted bool // The next text is another try, and replaces this one.
}

func (h *hiddenField) isEmpty() bool { return len(h.runes) == 0 }

func (h *hiddenField) clear() { *h = hiddenField{} }

func (h *hiddenField) endLine() { h.lineEnded = !h.isEmpty() }

// submit returns the text, and keeps it for a retry.
func (h *hiddenField) submit() string {
	h.submitted = true
	return h.value()
}

func (h *hiddenField) value() string { return withLineFeeds(string(h.runes)) }

func (h *hiddenField) update(msg tea.KeyMsg) {
	if msg.Type == tea.KeyBackspace {
		*h = hiddenField{runes: h.runes[:max(len(h.runes)-1, 0)]}
		return
	}
	if len(msg.Runes) == 0 {
		return
	}

	if msg.Paste || h.submitted {
		h.clear()
	}
	if len(h.runes) > text.MaxSize { // That is enough for its reader to see that it is too long.
		return
	}
	if h.lineEnded {
		h.runes = append(h.runes, '\n')
	}
	h.lineEnded = false
	h.runes = append(h.runes, msg.Runes...)
}

func (h *hiddenField) view(f Frame, focused bool) string {
	var cursor string
	if focused {
		cursor = f.Base.Reverse(true).Render(" ")
	}
	if h.isEmpty() {
		return cursor
	}
	bullets := strings.Repeat(f.Bullet, min(len(h.runes), maxHiddenBullets))
	return bullets + cursor + " " + f.Dim.Render(text.Count(len(h.runes), "character"))
}

// moveKey moves the focus between a hidden field and the other field. It ignores a tab after a line break, which is
// indentation in an unbracketed paste: the rest of that paste must not land in the visible field.
func moveKey(t *theme.Theme, field *hiddenField, move func()) Key {
	k := newKey(t.UpDown, "move", "Move between the fields; tab does too").withHandler(move)
	if field.lineEnded && !field.submitted {
		return k.boundTo("up", "down", "shift+tab")
	}
	return k.boundTo("up", "down", "shift+tab", "tab")
}

// submitKey is enter on a screen with a hidden field.
func submitKey(footer, about string, field *hiddenField) Key {
	return newKey("enter", footer, about).boundTo("enter", "ctrl+j").withAction(Submit).withHandler(field.endLine)
}
