package steps

import (
	"slices"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
)

// minAsideRows is the fewest arrows that are worth drawing under a page: the six steps.
const minAsideRows = 6

// noArrow is the index of the chosen arrow in a diagram that is only looked at.
const noArrow = -1

// drawDiagram returns the titles of the lanes, and count arrows from first on.
func drawDiagram(f Frame, d *theme.Diagram, width, first, count, chosen int) []string {
	lines := []string{f.LaneTitles(d, width)}
	for i := first; i < first+count; i++ {
		lines = append(lines, f.DrawArrow(d.Arrow(i), width, i == chosen))
	}
	return lines
}

// withAside adds the end of a diagram under a page's body, if there is room for it.
func withAside(f Frame, body pane, d *theme.Diagram) pane {
	const linesAbove = 2 // A blank one, and the titles of the lanes.
	room := body.height - len(body.lines) - linesAbove
	if d == nil || room < 1 {
		return body
	}
	hasStopped := d.Arrow(d.Start).Status == diagnose.Fail // That one row is worth drawing alone.
	if !hasStopped && room < min(minAsideRows, d.Length) {
		return body
	}

	count := min(room, d.Length)
	first := d.Length - count
	if hasStopped {
		first = min(first, d.Start)
	}
	body.lines = slices.Concat(body.lines, []string{""}, drawDiagram(f, d, f.innerWidth(), first, count, noArrow))
	return body
}

// openingArrow returns the one to have at the top at first: the step 1 that leads to the arrow that matters most.
func openingArrow(d *theme.Diagram) int {
	index := d.Start
	for index > 0 && d.Arrow(index).Number != 1 {
		index--
	}
	return index
}
