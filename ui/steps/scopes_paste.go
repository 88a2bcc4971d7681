package steps

import (
	"errors"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/calltext"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

var errNoScopeList = errors.New("that is not a list of scopes, and may hold a secret; press + to type a name")

// pasteOnGrid takes a paste, or keys that came so fast that they look like one.
func (s *Scopes) pasteOnGrid(msg tea.KeyMsg) {
	switch {
	case msg.Paste:
		s.addPasted(msg)
	case msg.Runes[0] == '/':
		s.focus = focusFilter
		msg.Runes = msg.Runes[1:]
		s.editInput(msg)
	case isHeldMoveKey(msg.Runes):
		for _, letter := range msg.Runes {
			s.move(string(letter))
		}
	default:
		s.focus = focusEntry
		s.editInput(msg)
	}
}

// isHeldMoveKey reports whether runes are what h, j, k or l sends when held down over a slow link.
func isHeldMoveKey(runes []rune) bool {
	first := runes[0]
	return strings.ContainsRune("hjkl", first) && string(runes) == strings.Repeat(string(first), len(runes))
}

// addPasted ticks the scopes that a paste names, or that its calls need.
func (s *Scopes) addPasted(msg tea.KeyMsg) {
	pasted := withLineFeeds(string(msg.Runes))
	calls, _ := calltext.Read(pasted)
	if plan := planday.PlanScopes(calls...); len(plan.Needs) > 0 || len(plan.UnknownScopes) > 0 {
		s.addPlanned(plan)
		return
	}

	// The grid would show a token and send it in the authorize URL, and the error would quote it.
	if !fitsField(msg, isScopeList) {
		s.entryErr = errNoScopeList
		return
	}
	s.addByName(pasted)
}

// addPlanned only counts the calls that it cannot plan, as a path may hold a secret.
func (s *Scopes) addPlanned(plan planday.Plan) {
	s.add(plan.Scopes())
	s.Highlight(plan.Scopes())

	var sentences []string
	status := diagnose.Pass
	if unplanned := len(plan.UnknownCalls) + len(plan.UnknownScopes); unplanned > 0 {
		status = diagnose.Warn
		sentences = append(sentences,
			"No scope is known for "+text.Count(unplanned, "call")+"; `planday-connect scopes --for -` says which.")
	}
	if len(plan.Needs) > 0 {
		sentences = append(sentences, "Ticked for what was pasted: "+listWithGuesses(plan)+".")
	}
	s.note = theme.Paragraph(status, strings.Join(sentences, " "))
}

func listWithGuesses(plan planday.Plan) string {
	names := plan.Scopes()
	guesses := guessesIn(names, plan)
	for i, name := range names {
		if slices.Contains(guesses, name) {
			names[i] += " (" + planday.Inferred.Label() + ")"
		}
	}
	return strings.Join(names, ", ")
}
