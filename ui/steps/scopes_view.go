package steps

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

const (
	promptWidth = 10 // An input's label, and its cursor.
	// summaryShare limits the chosen scopes, and the warnings, to the frame's height divided by this.
	summaryShare = 9
)

const noAPIScopeWarning = "No API scope is ticked, so this connection could read and change next to nothing. " +
	"Tick those that the app has, or press enter again to go on."

// Layout implements Layouter.
func (s *Scopes) Layout(f Frame) {
	s.filter = sizedPromptInput(f, s.filter)
	s.entry = sizedPromptInput(f, s.entry)
	if s.focus == focusCalls {
		s.callsScroll = s.callsScroll.fit(s.currentCalls(f).page().body)
	} else {
		s.scroll = s.scroll.fit(s.page(f).body)
	}
}

// View implements Step.
func (s *Scopes) View(f Frame) []string {
	if s.focus == focusCalls {
		return s.currentCalls(f).page().view(f, s.callsScroll)
	}

	p := s.page(f)
	body := s.scroll.fit(p.body).view(f.Theme)
	if hasRoomBesideGrid(f) {
		body = s.currentCalls(f).beside(body)
	}
	return p.viewWith(f, body)
}

func (s *Scopes) page(f Frame) page {
	if s.note != (theme.Row{}) {
		f.Notice = s.note
	}
	if s.warned {
		f.Notice = theme.Heading(diagnose.Warn, noAPIScopeWarning)
	}

	g := s.grid()
	current := g.scopeAt(s.cursor)
	drawing := gridView{frame: f, grid: g, chosen: s.chosen, currentRow: g.clampRow(s.cursor.row)}
	if s.focus == focusGrid {
		drawing.highlighted = current
	}

	top := []string{s.title(f), s.prompt(f), s.setsLine(f), "", drawing.columnTitles()}
	if f.Height < minRoomyHeight {
		top = slices.DeleteFunc(top, func(line string) bool { return line == "" })
	}

	content := drawing.content()
	if len(g) == 0 {
		content.add(false, f.Dim.Render("No scope matches. Press esc to clear the filter."))
	}

	p := newPage(f, top, content.lines, s.summary(f, current))
	p.body.focus = &content.focus
	p.body.ruleWidth = f.innerWidth()
	return p
}

func (s *Scopes) title(f Frame) string {
	question := "Which scopes will you ask for?"
	advice := "The app must have each of them."
	if s.forNewApp {
		question = "Which scopes will the new app need?"
		advice = "Scopes probably cannot be added later."
	}
	return f.Title.Render(question) + "  " + f.Dim.Render(advice)
}

// prompt returns the input that has the focus, or else the filter, if there is one.
func (s *Scopes) prompt(f Frame) string {
	switch {
	case s.focus == focusEntry:
		return promptView(f, "Add:", s.entry)
	case s.focus == focusFilter:
		return promptView(f, "Filter:", s.filter)
	case s.filter.Value() != "":
		return f.Label.Render("Filter: ") + f.Text(s.filter.Value())
	default:
		return ""
	}
}

func sizedPromptInput(f Frame, input textinput.Model) textinput.Model {
	return resizeInput(input, f.innerWidth()-promptWidth)
}

func promptView(f Frame, label string, input textinput.Model) string {
	value := sizedPromptInput(f, input).View()
	if safe := f.Text(input.Value()); safe != input.Value() { // The input would draw it unescaped.
		value = safe
	}
	return f.Label.Render(label) + " " + value
}

// summary returns the lines under the grid.
func (s *Scopes) summary(f Frame, current planday.Scope) []string {
	lines := []string{describeScope(f, current)}
	if !hasRoomBesideGrid(f) {
		lines = append(lines, s.currentCalls(f).brief())
	}

	chosen := theme.Field(text.Count(len(s.chosen), "scope"), strings.Join(s.chosen, " "))
	limit := f.Height / summaryShare
	lines = append(lines, f.truncate(f.render(chosen), limit)...)
	return append(lines, f.truncate(f.render(s.warnings()...), limit)...)
}

func (s *Scopes) warnings() []theme.Row {
	var rows []theme.Row
	if s.entryErr != nil {
		rows = append(rows, theme.Paragraph(diagnose.Fail, text.Sentence(s.entryErr.Error())))
	}
	for _, warning := range slices.Backward(planday.ScopeWarnings(s.chosen)) {
		rows = append(rows, theme.Paragraph(diagnose.Warn, text.Sentence(warning)))
	}
	return rows
}

func describeScope(f Frame, scope planday.Scope) string {
	if scope.Name == "" {
		return ""
	}
	description := scope.Description
	if scope.Sensitive {
		description = f.Alert.Render("Sensitive.") + " " + description
	}

	named := f.Title.Render(scope.Name) + "  " + description
	if lipgloss.Width(named) > f.innerWidth() {
		return description // It matters more than the name, which the grid shows.
	}
	return named
}
