package steps

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/connection"
	"planday-connect/internal/theme"
	"planday-connect/internal/tour"
	"planday-connect/internal/view"
)

// Tour shows the demo's scenes, one beat for each press of enter.
type Tour struct {
	theme    *theme.Theme
	state    connection.State
	beat     tour.Beat      // The one that is being played, or was last.
	outcomes []tour.Outcome // Of that beat's scene.
	isPlayed bool

	// The first scene may need several pages.
	pageStarts []int // The first block of each page that was turned to.
	nextBlock  int   // The first that did not fit at the last layout, or zero.
}

// NewTour returns the screen for one connection.
func NewTour(t *theme.Theme) *Tour { return &Tour{theme: t} }

// Begin gets ready to play the first scene. Once the customer has disconnected, only the last one still holds.
func (t *Tour) Begin(s connection.State) {
	beat := tour.WhatItSees
	if t.beat >= tour.Disconnected {
		beat = tour.Disconnected
	}
	*t = Tour{theme: t.theme, state: s, beat: beat, pageStarts: []int{0}}
}

// Advance returns the beat to play now.
func (t *Tour) Advance() tour.Beat {
	if t.isPlayed {
		if view.SceneOf(t.beat+1) != view.SceneOf(t.beat) {
			t.outcomes = nil
		}
		t.beat++
	}
	t.isPlayed = false
	return t.beat
}

// Show adds what came of that beat.
func (t *Tour) Show(outcome tour.Outcome, s connection.State) {
	t.outcomes = append(t.outcomes, outcome)
	t.state = s
	t.isPlayed = true
}

// Keys implements Step.
func (t *Tour) Keys() []Key {
	var keys []Key
	if t.isPlayed {
		keys = append(keys, t.enterKey())
	}
	if t.isPlayed && t.beat == tour.WhatItSees {
		if len(t.pageStarts) > 1 {
			turnBack := func() { t.pageStarts = t.pageStarts[:len(t.pageStarts)-1] }
			keys = append(keys, newKey("backspace", "page back", "See the page before").withHandler(turnBack))
		}
		keys = append(keys, newKey("e", "other scopes", "Change the scopes, and sign in again").withAction(EditScopes))
	}
	leave := newKey("esc", "leave tour", "Go back to the connection, whose Flow tab has every request").withAction(Back)
	return append(keys, leave, helpKey(), quitKey())
}

func (t *Tour) enterKey() Key {
	switch {
	case t.hasMorePages():
		turn := func() { t.pageStarts = append(t.pageStarts, t.nextBlock) }
		return newKey("enter", "more", "See the rest of this scene").withHandler(turn)
	case t.latest().IsLast:
		return newKey("enter", "new consent", "Ask for consent again").withAction(Reconnect)
	default:
		return newKey("enter", "go on", "Go on with the tour").withAction(Next)
	}
}

func (t *Tour) latest() tour.Outcome { return t.outcomes[len(t.outcomes)-1] }

func (t *Tour) hasMorePages() bool { return t.beat == tour.WhatItSees && t.nextBlock > 0 }

// Update implements Step.
func (t *Tour) Update(msg tea.KeyMsg) Action {
	action, _ := dispatch(t.Keys(), msg)
	return action
}
