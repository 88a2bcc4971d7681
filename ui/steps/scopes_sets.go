package steps

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

// scopeSet is the scopes of a starting point, which one digit ticks.
type scopeSet struct {
	name string
	plan planday.Plan
}

func newScopeSets() []scopeSet {
	var sets []scopeSet
	for _, point := range planday.StartingPoints {
		sets = append(sets, scopeSet{name: point.Name, plan: point.Plan()})
	}
	return sets
}

func (s *Scopes) setsKey() Key {
	var digits []string
	for i := range s.sets {
		digits = append(digits, strconv.Itoa(i+1))
	}
	label := fmt.Sprintf("1-%d", len(s.sets))
	return newKey(label, "set", "Tick the scopes for a common job; press again to untick them").
		boundTo(digits...).
		withKeyHandler(func(msg tea.KeyMsg) {
			index := slices.Index(digits, msg.String())
			s.toggleSet(s.sets[index])
		})
}

func (s *Scopes) hasSet(set scopeSet) bool {
	return len(planday.Difference(set.plan.Scopes(), s.chosen)) == 0
}

func (s *Scopes) toggleSet(set scopeSet) {
	if s.hasSet(set) {
		s.untickSet(set)
		return
	}

	added := planday.Difference(set.plan.Scopes(), s.chosen)
	s.add(added)
	s.fromSets = append(s.fromSets, added...)
	if guesses := guessesIn(added, set.plan); len(guesses) > 0 {
		s.note = theme.Paragraph(diagnose.Warn, "A guess, which no source confirms: "+strings.Join(guesses, " "))
	}
}

// untickSet unticks a set, except for scopes that another ticked set needs or that were ticked by hand.
func (s *Scopes) untickSet(set scopeSet) {
	unshared := set.plan.Scopes()
	for _, other := range s.sets {
		if other.name != set.name && s.hasSet(other) {
			unshared = planday.Difference(unshared, other.plan.Scopes())
		}
	}

	names := planday.Intersection(unshared, s.fromSets)
	if len(names) == 0 { // All were ticked by hand, and the key would do nothing.
		names = unshared
	}

	s.remove(names)
}

// guessesIn returns those of some scopes of a plan that no source names for its calls.
func guessesIn(scopes []string, plan planday.Plan) []string {
	isStated := func(reason planday.Reason) bool { return reason.Basis == planday.Stated }

	var guesses []string
	for _, need := range plan.Needs {
		if slices.Contains(scopes, need.Scope) && !slices.ContainsFunc(need.Reasons, isStated) {
			guesses = append(guesses, need.Scope)
		}
	}
	return guesses
}

func (s *Scopes) setsLine(f Frame) string {
	var entries []string
	for i, set := range s.sets {
		entries = append(entries, f.Bold.Render(strconv.Itoa(i+1))+" "+tickMark(f, s.hasSet(set))+" "+set.name)
	}
	return strings.Join(entries, "  ")
}

func tickMark(f Frame, ticked bool) string {
	if ticked {
		return f.Shapes.Good.Render(f.On)
	}
	return f.Shapes.Dim.Render(f.Off)
}
