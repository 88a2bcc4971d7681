package steps

// form collects the lines of a screen, and notes which of them have the focus.
type form struct {
	lines []string
	focus lineRange
}

func (m *form) add(focused bool, lines ...string) {
	if focused {
		m.focus = lineRange{first: len(m.lines), last: len(m.lines) + len(lines) - 1}
	}
	m.lines = append(m.lines, lines...)
}

func (m *form) addField(f Frame, field fieldView) { m.add(field.focused, field.lines(f)...) }

func (m *form) page(f Frame, bottom []string) page {
	p := newPage(f, nil, m.lines, bottom)
	p.body.focus = &m.focus
	return p
}
