package steps

import (
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/theme"
)

// Explain takes a token, a response or an address, or the name of a file that holds one.
type Explain struct {
	theme  *theme.Theme
	paste  hiddenField
	file   textinput.Model
	onFile bool // Otherwise the paste field has the focus.
	err    error
	scroll scroller
}

// NewExplain returns the screen, with both fields empty.
func NewExplain(t *theme.Theme) *Explain { return &Explain{theme: t, file: newInput(t, "")} }

// Answer returns the input for a Submit action. A paste may be the name of a file too.
func (e *Explain) Answer() (input string, isFile bool) {
	if e.onFile {
		return e.file.Value(), true
	}
	return e.paste.submit(), false
}

// Refuse says why the answer could not be explained.
func (e *Explain) Refuse(err error) { e.err = err }

// Keys implements Step.
func (e *Explain) Keys() []Key {
	return []Key{
		submitKey("explain", "Explain what was pasted, or the file", &e.paste),
		moveKey(e.theme, &e.paste, func() { e.setFocus(!e.onFile) }),
		newKey("ctrl+u", "clear", "Clear the field").withHandler(e.clearField),
		backKey("Go back to the start"),
		typingHelpKey(),
		typingQuitKey(),
	}
}

func (e *Explain) setFocus(onFile bool) {
	e.onFile = onFile
	e.err = nil
	setInputFocus(&e.file, onFile)
}

func (e *Explain) clearField() {
	e.err = nil
	if e.onFile {
		e.file.Reset()
	} else {
		e.paste.clear()
	}
}

// Update implements Step.
func (e *Explain) Update(msg tea.KeyMsg) Action {
	if action, matched := dispatch(e.Keys(), msg); matched {
		return action
	}

	e.err = nil
	if e.onFile && mayBeSecret(msg) {
		e.paste.clear()
		e.setFocus(false)
	}
	if e.onFile {
		e.file, _ = e.file.Update(msg)
		return None
	}

	e.paste.update(msg)
	if msg.Paste {
		return Submit
	}
	return None
}

// Layout implements Layouter.
func (e *Explain) Layout(f Frame) {
	e.file = sizedField(f, e.file)
	e.scroll = e.scroll.fit(e.page(f).body)
}

// View implements Step.
func (e *Explain) View(f Frame) []string { return e.page(f).view(f, e.scroll) }

func (e *Explain) page(f Frame) page {
	paste := fieldView{
		label:   "Paste",
		hint:    "Any number of lines. It is never shown.",
		value:   e.paste.view(f, !e.onFile),
		focused: !e.onFile,
	}
	file := fieldView{
		label:   "File",
		hint:    "Or type the name of a file that holds it.",
		value:   inputView(f, e.file),
		focused: e.onFile,
	}
	if e.onFile {
		file.err = e.err
	} else {
		paste.err = e.err
	}

	content := form{lines: f.render(
		theme.Heading("", "Explain a token or response"),
		theme.Muted("A JWT, a token or error response, curl's output, a callback URL or an authorize URL. "+
			"It stays on this machine, and nothing is saved."),
		theme.Row{},
	)}
	content.addField(f, paste)
	content.addField(f, file)
	return content.page(f, nil)
}
