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
	name    string
	scopes  []string
	guesses []string // Those that no source names for the calls.
	added   []string // What its digit last ticked, and so what that digit takes back.
}

func newScopeSets() []scopeSet {
	isStated := func(reason planday.Reason) bool { return reason.Basis == planday.Stated }

	var sets []scopeSet
	for _, point := range planday.StartingPoints {
		plan := point.Plan()
		set := scopeSet{name: point.Name, scopes: plan.Scopes()}
		for _, need := range plan.Needs {
			if !slices.ContainsFunc(need.Reasons, isStated) {
				set.guesses = append(set.guesses, need.Scope)
			}
		}
		sets = append(sets, set)
	}
	return sets
}

func (s *Scopes) setDigits() string { return fmt.Sprintf("1-%d", len(s.sets)) }

func (s *Scopes) setsKey() Key {
	var digits []string
	for i := range s.sets {
		digits = append(digits, strconv.Itoa(i+1))
	}
	return newKey(s.setDigits(), "sets", "Tick the scopes for a common job; again, untick them").
		boundTo(digits...).
		withKeyHandler(func(msg tea.KeyMsg) { s.toggleSet(&s.sets[slices.Index(digits, msg.String())]) })
}

func (s *Scopes) hasSet(set scopeSet) bool { return len(planday.Difference(set.scopes, s.chosen)) == 0 }

func (s *Scopes) toggleSet(set *scopeSet) {
	if s.hasSet(*set) {
		s.untickSet(set)
		return
	}

	set.added = planday.Difference(set.scopes, s.chosen)
	s.add(set.added)

	names := slices.Clone(set.added)
	for i, name := range names {
		if slices.Contains(set.guesses, name) {
			names[i] += " (" + planday.Inferred.Label() + ")"
		}
	}
	s.note = theme.Paragraph(diagnose.Pass, set.name+": ticked "+strings.Join(names, ", ")+".")
}

// untickSet spares what was ticked before the set was, and what another ticked set needs.
func (s *Scopes) untickSet(set *scopeSet) {
	var needed []string
	for _, other := range s.sets {
		if other.name != set.name && s.hasSet(other) {
			needed = append(needed, other.scopes...)
		}
	}

	names := planday.Difference(set.added, needed)
	if len(names) == 0 { // The set was ticked some other way.
		names = planday.Difference(set.scopes, needed)
	}

	set.added = nil
	s.chosen = planday.Difference(s.chosen, names)
	s.note = theme.Paragraph(diagnose.Skip, set.name+": unticked "+strings.Join(names, ", ")+".")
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
