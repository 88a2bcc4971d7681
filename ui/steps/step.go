// Package steps holds the wizard's screens. Each draws what it is given and reports
// what the user chose; none does I/O or knows which screen comes next.
package steps

import (
	"slices"
	"time"

	"github.com/charmbracelet/bubbles/cursor"
	"github.com/charmbracelet/bubbles/key"
	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/theme"
)

// Step is one screen.
type Step interface {
	// Keys lists the keys that work now. Update acts on nothing else but typing, so help is always true.
	Keys() []Key
	Update(msg tea.KeyMsg) Action
	// View returns at most the frame's height in lines.
	View(f Frame) []string
}

// Action is what the user chose.
type Action int

// The actions.
const (
	None Action = iota
	Next
	Back
	Quit
	ShowHelp
	TryDemo
	OpenSaved
	OpenBrowser
	Copy
	PrintURL
	ShowImage
	Paste
	Approve
	UntickOne
	Decline
	EditApp
	PasteOnly
	Refresh
	Revoke
	Probe
	Report
	SaveAgain
)

// Key is a binding and what it leads to.
type Key struct {
	key.Binding
	About    string // For the help screen.
	HelpOnly bool   // Left out of the footer for want of room.
	action   Action
	do       func(tea.KeyMsg)
}

// bind returns a key that is shown as label and, unless others are given, is pressed as that.
func bind(label, short, about string, pressed ...string) Key {
	if len(pressed) == 0 {
		pressed = []string{label}
	}
	return Key{Binding: key.NewBinding(key.WithKeys(pressed...), key.WithHelp(label, short)), About: about, HelpOnly: short == ""}
}

func (k Key) emits(action Action) Key { k.action = action; return k }

func (k Key) does(do func()) Key { return k.reads(func(tea.KeyMsg) { do() }) }

func (k Key) reads(do func(tea.KeyMsg)) Key { k.do = do; return k }

// press runs the key that msg matches.
func press(keys []Key, msg tea.KeyMsg) (action Action, matched bool) {
	if pasted(msg) {
		return None, false
	}
	for _, k := range keys {
		if key.Matches(msg, k.Binding) {
			if k.do != nil {
				k.do(msg)
			}
			return k.action, true
		}
	}
	return None, false
}

// pasted also knows a paste that the terminal did not bracket, by its arriving all at once.
func pasted(msg tea.KeyMsg) bool {
	return msg.Paste || msg.Type == tea.KeyRunes && len(msg.Runes) > 1
}

func helpKey() Key { return bind("?", "help", "Show this help", "?", "f1").emits(ShowHelp) }

func quitKey() Key { return bind("q", "quit", "Quit; ctrl+c does so everywhere").emits(Quit) }

// typingKeys stand in for the two above where letters are text.
func typingKeys() []Key {
	return []Key{bind("f1", "help", "Show this help").emits(ShowHelp), bind("ctrl+c", "quit", "Quit").emits(Quit)}
}

func newInput(t *theme.Theme, placeholder string) textinput.Model {
	input := textinput.New()
	input.Prompt, input.Placeholder = "", placeholder
	input.TextStyle, input.PromptStyle, input.PlaceholderStyle = t.Base, t.Base, t.Dim
	input.Cursor.Style, input.Cursor.TextStyle = t.Accent, t.Base
	input.Cursor.SetMode(cursor.CursorStatic)
	input.KeyMap.Paste.SetEnabled(false) // It would run a clipboard program; the terminal's own paste works.
	return input
}

// margin is the blank columns on each side of a screen.
const margin = 2

// Frame is the room that a screen has, and the moment it is drawn at.
type Frame struct {
	*theme.Theme
	Width, Height int
	Now           time.Time
	Notice        theme.Row // The outcome of the last key, if there is anything to say.
}

func (f Frame) inner() int { return f.Width - 2*margin }

func (f Frame) render(rows ...theme.Row) []string { return f.Render(rows, f.inner()) }

func (f Frame) notice() []string {
	if f.Notice == (theme.Row{}) {
		return nil
	}
	return f.atMost(f.render(f.Notice), max(f.Height/3, 1))
}

// atMost cuts lines to a count and marks the cut.
func (f Frame) atMost(lines []string, count int) []string {
	if len(lines) > count {
		lines = lines[:count]
		lines[count-1] = f.Fit(lines[count-1]+f.Ellipsis, f.inner())
	}
	return lines
}

// page puts a blank line and top above a middle that fills the frame, and bottom and the notice below.
func (f Frame) page(top []string, middle func(height int) []string, bottom []string) []string {
	bottom = slices.Concat(bottom, f.notice())
	if f.Height-len(top)-len(bottom) > 6 {
		top, bottom = slices.Concat([]string{""}, top), append(bottom, "")
	}
	height := max(f.Height-len(top)-len(bottom), 1)
	lines := slices.Concat(top, fill(middle(height), height), bottom)
	return indent(lines[:min(len(lines), f.Height)])
}

func fill(lines []string, height int) []string {
	return append(slices.Clone(lines), make([]string, max(height-len(lines), 0))...)
}

func indent(lines []string) []string {
	for i, line := range lines {
		if line != "" {
			lines[i] = theme.Pad("", margin) + line
		}
	}
	return lines
}

func (f Frame) spinner() string {
	return f.Accent.Render(f.Spinner[int(f.Now.UnixMilli()/150)%len(f.Spinner)])
}
