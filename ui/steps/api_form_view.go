package steps

import (
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

const specialLabelWidth = 22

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
	mark := tickMark(f, slices.Contains(c.ticked, field))
	return withPointer(f, focused, mark+" "+label+f.Dim.Render(note))[0]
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
	lines := fieldView{
		label:   field.name,
		hint:    hint,
		value:   inputView(f, field.input),
		focused: focused,
	}.lines(f)
	if field.err == nil {
		return lines
	}
	problem := theme.Paragraph(diagnose.Fail, text.Sentence(field.err.Error()))
	problemLines := withPointer(f, false, f.Render([]theme.Row{problem}, f.innerWidth()-pointerWidth)...)
	return slices.Insert(lines, len(lines)-1, problemLines...) // Before the blank one.
}
