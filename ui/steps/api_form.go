package steps

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const specialLabelWidth = 22

// callField is a value that a call is given.
type callField struct {
	name     string
	inPath   bool
	required bool
	input    textinput.Model
	err      error
}

// callForm asks for the values of a call. From the top down it has the named values,
// the special fields, and a field for any other parameters.
type callForm struct {
	theme     *theme.Theme
	operation planday.Operation
	fields    []callField
	offered   []planday.SpecialField
	ticked    []planday.SpecialField
	extra     callField
	focus     int
}

func newCallForm(t *theme.Theme, request view.Request) *callForm {
	operation := request.Operation
	c := &callForm{theme: t, operation: operation, ticked: slices.Clone(request.Special)}

	placeholders := operation.Placeholders()
	for _, name := range slices.Concat(placeholders, request.QueryNames()) {
		field := callField{
			name:     name,
			inPath:   slices.Contains(placeholders, name),
			required: !slices.Contains(operation.Advised, name),
			input:    newInput(t, ""),
		}
		field.input.SetValue(request.Values[name])
		c.fields = append(c.fields, field)
	}
	if operation.TakesSpecial {
		c.offered = planday.SpecialFields
	}
	c.extra = callField{name: "Other parameters", input: newInput(t, "")}
	c.extra.input.SetValue(request.Extra.Encode())

	c.setFocus(0)
	return c
}

func (c *callForm) extraIndex() int { return len(c.fields) + len(c.offered) }

// fieldAt returns nil for a special field, which has no text.
func (c *callForm) fieldAt(index int) *callField {
	switch {
	case index < len(c.fields):
		return &c.fields[index]
	case index == c.extraIndex():
		return &c.extra
	default:
		return nil
	}
}

func (c *callForm) setFocus(focus int) {
	if field := c.fieldAt(c.focus); field != nil {
		field.input.Blur()
	}
	c.focus = wrapIndex(focus, c.extraIndex()+1)
	if field := c.fieldAt(c.focus); field != nil {
		field.input.Focus()
	}
}

func (c *callForm) moveFocus(msg tea.KeyMsg) {
	if msg.Type == tea.KeyUp || msg.Type == tea.KeyShiftTab {
		c.setFocus(c.focus - 1)
	} else {
		c.setFocus(c.focus + 1)
	}
}

func (c *callForm) keys() []Key {
	change := newKey("space", "ask for it", "Ask for this field too, or no longer").
		boundTo(" ", "x").
		withHandler(c.toggleSpecial)
	if field := c.fieldAt(c.focus); field != nil {
		change = newKey("ctrl+u", "clear", "Clear the field").withHandler(field.input.Reset)
	}
	return []Key{
		newKey("enter", "send", "Send this GET and show the reply").withAction(SendRequest),
		change,
		newKey(c.theme.UpDown, "move", "Move between the values; tab does too").
			boundTo("up", "down", "tab", "shift+tab").
			withKeyHandler(c.moveFocus),
	}
}

func (c *callForm) toggleSpecial() {
	field := c.offered[c.focus-len(c.fields)]
	if i := slices.Index(c.ticked, field); i >= 0 {
		c.ticked = slices.Delete(c.ticked, i, i+1)
	} else {
		c.ticked = append(c.ticked, field)
	}
}

func (c *callForm) edit(msg tea.KeyMsg) {
	if field := c.fieldAt(c.focus); field != nil {
		field.input, _ = field.input.Update(msg)
		field.err = nil
	}
}

// submit returns the request, or moves the focus to the first value that is wrong.
func (c *callForm) submit() (request view.Request, ok bool) {
	request = view.Request{Operation: c.operation, Values: map[string]string{}, Special: slices.Clone(c.ticked)}
	for i := range c.fields {
		field := &c.fields[i]
		value := text.Trim(field.input.Value())
		field.err = field.check(value)
		if field.err != nil {
			c.setFocus(i)
			return view.Request{}, false
		}
		request.Values[field.name] = value
	}

	extra, err := url.ParseQuery(strings.TrimLeft(text.Trim(c.extra.input.Value()), "?&"))
	if err != nil {
		c.extra.err = errors.New("write name=value&name=value, with %25 for a percent sign and %3B for a semicolon")
		c.setFocus(c.extraIndex())
		return view.Request{}, false
	}
	request.Extra = extra
	return request, true
}

func (field callField) check(value string) error {
	switch {
	case value == "" && field.required:
		return errors.New("this call needs a value here")
	case field.inPath:
		return view.CheckPathValue(value)
	default:
		return nil
	}
}

func (c *callForm) layout(f Frame) {
	if field := c.fieldAt(c.focus); field != nil {
		field.input = sizedField(f, field.input)
	}
}

func (c *callForm) content(f Frame, granted []string) form {
	var content form
	for i, field := range c.fields {
		content.add(i == c.focus, field.lines(f, field.hint(), i == c.focus)...)
	}

	for i, special := range c.offered {
		focused := len(c.fields)+i == c.focus
		content.add(focused, c.specialLine(f, special, focused, granted))
	}
	if len(c.offered) > 0 {
		content.add(false, "")
	}

	hint := "Optional, such as limit=5&offset=10."
	if c.operation.RequiredUnknown {
		hint = "It may require some. Write name=value&name=value."
	}
	focused := c.focus == c.extraIndex()
	content.add(focused, c.extra.lines(f, hint, focused)...)
	return content
}

func (c *callForm) specialLine(f Frame, field planday.SpecialField, focused bool, granted []string) string {
	note := "Needs " + field.Scope
	switch {
	case len(granted) == 0: // The server did not say.
		note += "."
	case slices.Contains(granted, field.Scope):
		note += ", which is granted."
	default:
		note += ", which is not granted."
	}
	label := theme.Pad(itemLabel(f, "special="+field.Name, focused), specialLabelWidth)
	return withPointer(f, focused, tickMark(f, slices.Contains(c.ticked, field))+" "+label+f.Dim.Render(note))[0]
}

func (field callField) hint() string {
	switch {
	case field.inPath:
		return "Part of the path."
	case field.required:
		return "Required."
	default:
		return "Optional, but advised."
	}
}

func (field callField) lines(f Frame, hint string, focused bool) []string {
	lines := fieldView{label: field.name, hint: hint, value: inputView(f, field.input), focused: focused}.lines(f)
	if field.err == nil {
		return lines
	}
	problem := theme.Paragraph(diagnose.Fail, text.Sentence(field.err.Error()))
	problemLines := withPointer(f, false, f.Render([]theme.Row{problem}, f.innerWidth()-pointerWidth)...)
	return slices.Insert(lines, len(lines)-1, problemLines...) // Before the blank one.
}
