package steps

import (
	"slices"
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

type typing int

const (
	nothing typing = iota
	aFilter
	moreScopes
)

// Scopes is the grid in which scopes are chosen.
type Scopes struct {
	theme   *theme.Theme
	chosen  []string
	others  []string // Not in the catalogue. They stay in the grid when unticked.
	row     int
	column  int
	typing  typing
	filter  textinput.Model
	entry   textinput.Model
	problem error
	scroll  scroller
}

// NewScopes returns the screen with these scopes ticked.
func NewScopes(t *theme.Theme, scopes []string) *Scopes {
	s := &Scopes{theme: t, filter: newInput(t, ""), entry: newInput(t, "")}
	s.filter.Focus()
	s.entry.Focus()
	s.add(planday.WithRequired(scopes))
	return s
}

// Answers returns the ticked scopes, the required ones first.
func (s *Scopes) Answers() []string { return slices.Clone(s.chosen) }

func (s *Scopes) add(scopes []string) {
	s.chosen = append(s.chosen, planday.Difference(scopes, s.chosen)...)
	s.others = append(s.others, planday.Difference(planday.Difference(scopes, planday.ScopeNames()), s.others)...)
}

// toggle ticks all the scopes, or unticks them if they all were.
func (s *Scopes) toggle(scopes ...planday.Scope) {
	var names []string
	for _, scope := range scopes {
		if scope.Name != "" {
			names = append(names, scope.Name)
		}
	}
	if len(planday.Difference(names, s.chosen)) > 0 {
		s.add(names)
	} else {
		s.chosen = planday.WithRequired(planday.Difference(s.chosen, names))
	}
}

// Keys implements Step.
func (s *Scopes) Keys() []Key {
	switch s.typing {
	case aFilter:
		return append([]Key{
			bind("enter", "pick from these", "Keep the filter and go to the grid", "enter", "down", "tab").does(func() { s.typing = nothing }),
			bind("esc", "clear", "Show every scope again").does(func() { s.typing = nothing; s.filter.Reset() }),
		}, typingKeys()...)
	case moreScopes:
		return append([]Key{
			bind("enter", "add", "Tick what was typed, separated by spaces or commas").does(func() {
				if s.addText(s.entry.Value()); s.problem == nil {
					s.typing = nothing
					s.entry.Reset()
				}
			}),
			bind("esc", "cancel", "Add nothing").does(func() { s.typing = nothing; s.entry.Reset() }),
		}, typingKeys()...)
	case nothing:
	}
	back := bind("esc", "back", "Go back to the app, keeping these").emits(Back)
	if s.filter.Value() != "" {
		back = bind("esc", "clear filter", "Show every scope again").does(s.filter.Reset)
	}
	return []Key{
		bind("enter", "continue", "Ask for these scopes").emits(Next),
		bind("space", "tick", "Tick or untick the highlighted scope", " ", "x").does(func() { _, scope := s.current(s.grid()); s.toggle(scope) }),
		bind(s.theme.Arrows, "move", "Move; h j k l, page up, page down, home and end do too",
			"up", "down", "left", "right", "h", "j", "k", "l", "pgup", "pgdown", "home", "end").reads(s.move),
		bind("a", "row", "Tick or untick the whole row").does(func() { row, _ := s.current(s.grid()); s.toggle(row.cells...) }),
		bind("n", "none", "Untick everything but openid and offline_access").does(func() { s.chosen = planday.WithRequired(nil) }),
		bind("/", "filter", "Filter by name, API or description").does(func() { s.typing = aFilter }),
		bind("+", "type or paste", "Add scopes by name; a paste does so at once").does(func() { s.typing = moreScopes }),
		back, helpKey(), quitKey(),
	}
}

// Update implements Step.
func (s *Scopes) Update(msg tea.KeyMsg) Action {
	s.problem = nil
	if action, matched := press(s.Keys(), msg); matched {
		return action
	}
	if s.typing == nothing && pasted(msg) {
		switch {
		case msg.Paste:
			s.addText(string(msg.Runes))
			return None
		case msg.Runes[0] == '/': // Typed so fast that it came as one.
			s.typing, msg.Runes = aFilter, msg.Runes[1:]
		case strings.Count(string(msg.Runes), string(msg.Runes[0])) == len(msg.Runes) && strings.ContainsRune("hjkl", msg.Runes[0]):
			for _, r := range msg.Runes { // A key held down over a slow link.
				s.move(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{r}})
			}
		default:
			s.typing = moreScopes
		}
	}
	switch s.typing {
	case aFilter:
		s.filter, _ = s.filter.Update(msg)
		s.row = 0
	case moreScopes:
		s.entry, _ = s.entry.Update(msg)
	case nothing:
	}
	return None
}

func (s *Scopes) addText(list string) {
	var scopes []string
	scopes, s.problem = config.ParseScopes(list)
	s.add(scopes)
}

// View implements Step.
func (s *Scopes) View(f Frame) []string {
	grid := s.grid()
	_, current := s.current(grid)
	second := f.Dim.Render("Your choice should match what was ticked when the app was created.")
	switch {
	case s.typing == moreScopes:
		second = s.prompt(f, "Add:", &s.entry)
	case s.typing == aFilter:
		second = s.prompt(f, "Filter:", &s.filter)
	case s.filter.Value() != "":
		second = f.Accent.Render("Filter: ") + f.Text(s.filter.Value())
	}
	top := []string{f.Bold.Render("Which scopes does the app have?"), second, s.columnHeads(f)}

	request := strings.Join(s.chosen, " ")
	bottom := []string{f.Dim.Render(strings.Repeat(f.Rule, f.inner())), s.describe(f, current)}
	if f.Height < 16 {
		bottom = bottom[1:]
	}
	bottom = append(bottom, f.atMost(f.render(theme.Field(text.Count(len(s.chosen), "scope"), request)), max(f.Height/9, 1))...)
	var warnings []theme.Row
	if s.problem != nil {
		warnings = append(warnings, theme.Paragraph(diagnose.Fail, text.Sentence(s.problem.Error())))
	}
	for _, warning := range slices.Backward(planday.ScopeWarnings(s.chosen)) {
		warnings = append(warnings, theme.Paragraph(diagnose.Warn, text.Sentence(warning)))
	}
	bottom = append(bottom, f.atMost(f.render(warnings...), max(f.Height/9, 1))...)

	return f.page(top, func(height int) []string {
		if len(grid) == 0 {
			return []string{f.Dim.Render("No scope matches. Press esc to clear the filter.")}
		}
		lines, first, last := s.drawGrid(f, grid, current)
		s.scroll.follow(max(first, last-height+2), last, height)
		return s.scroll.view(f.Theme, lines, height)
	}, bottom)
}

func (s *Scopes) prompt(f Frame, label string, input *textinput.Model) string {
	if input.Width != f.inner()-10 {
		input.Width = f.inner() - 10
		input.SetCursor(input.Position())
	}
	if shown := f.Text(input.Value()); shown != input.Value() {
		return f.Accent.Render(label) + " " + shown
	}
	return f.Accent.Render(label) + " " + input.View()
}

func (s *Scopes) describe(f Frame, scope planday.Scope) string {
	if scope.Name == "" {
		return ""
	}
	line := f.Title.Render(scope.Name) + "  "
	if scope.Sensitive {
		line += f.Odd.Render("Sensitive.") + " "
	}
	if !fits(line+scope.Description, f.inner()) {
		line = "" // The sentence matters more than the name, which the grid shows.
		if scope.Sensitive {
			line = f.Odd.Render("Sensitive.") + " "
		}
	}
	return line + scope.Description
}
