package inspect

import (
	"fmt"
	"iter"
	"slices"
)

const (
	// So many steps are held while reading, for later ones to be checked against.
	maxHeldSteps = 4000
	maxHeldSize  = 16 << 20

	maxShownSteps = 200
	keptFirst     = 20
	keptFailing   = 80 // Together with the steps that explain them.
	keptSize      = maxHeldSize / 4
)

// thin drops all but the first steps, the recent ones, and failures with what explains them.
func (t *timeline) thin(recent int) {
	kept := map[*event]bool{}
	keepSome(kept, slices.Backward(t.events), recent)
	keepSome(kept, slices.All(t.events), keptFirst)
	keepSome(kept, slices.All(failures(t.events, kept)), keptFailing)

	t.events = slices.DeleteFunc(t.events, func(e *event) bool { return !kept[e] })
	t.size = 0
	t.authorizes = nil
	clear(t.byState)
	clear(t.callbacks)
	for _, e := range t.events {
		t.size += e.size()
		t.index(e)
	}
}

// keepSome adds events to kept until it has added count of them, or keptSize bytes. It always adds the first.
func keepSome(kept map[*event]bool, events iter.Seq2[int, *event], count int) {
	size := 0
	for _, e := range events {
		if count == 0 || size > keptSize {
			return
		}
		if !kept[e] {
			kept[e] = true
			size += e.size()
			count--
		}
	}
}

// failures returns the failed events that are not kept yet, each with what explains it.
// The first of each kind of failure comes before any repeat, so that a flood of one does not hide another.
func failures(events []*event, kept map[*event]bool) []*event {
	var firsts, repeats []*event
	seen := map[string]bool{}
	for _, e := range events {
		if kept[e] || (!e.failed() && len(e.suspects) == 0) {
			continue
		}
		kind := fmt.Sprint(e.kind, e.stage, e.item.Status, e.field("error"))
		group := slices.Insert(e.related(), 0, e)
		if seen[kind] {
			repeats = append(repeats, group...)
		} else {
			firsts = append(firsts, group...)
		}
		seen[kind] = true
	}
	return append(firsts, repeats...)
}
