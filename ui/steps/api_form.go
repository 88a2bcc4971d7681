package steps

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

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
	change := newKey("space", "ask for it", "Add this field to the request, or remove it").
		boundTo(" ").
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
	field := c.fieldAt(c.focus)
	if field == nil {
		return
	}
	belongs := isCallValue
	if field == &c.extra {
		belongs = isQuery
	}
	if !fitsField(msg, belongs) {
		field.err = refusePaste("a value for this call").WithHint("if it is one, type it")
		return
	}
	field.input, _ = field.input.Update(msg)
	field.err = nil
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

	query := strings.TrimLeft(text.Trim(c.extra.input.Value()), "?&")
	extra, err := url.ParseQuery(query)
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
