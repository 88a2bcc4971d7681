package steps

import (
	"slices"
	"strings"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
	"planday-connect/internal/tour"
	"planday-connect/internal/view"
)

const (
	sampleIndent   = "  "
	spaciousHeight = 23 // Below it, two samples and a refusal need the blank line above the footer.
	cellGap        = 3
	sampleHeight   = 6 // A heading, the titles, three rows and a note.
)

// Layout implements Layouter.
func (t *Tour) Layout(f Frame) { _, t.nextBlock = t.page(f) }

// View implements Step.
func (t *Tour) View(f Frame) []string {
	p, _ := t.page(f)
	return p.view(f, scroller{})
}

// page also returns the first block that did not fit, or zero.
func (t *Tour) page(f Frame) (p page, nextBlock int) {
	scene := view.SceneOf(t.beat)
	top := []string{sceneTitles(f, scene), f.horizontalRule()}
	if f.Height >= minRoomyHeight {
		top = slices.Concat(top, f.render(theme.Muted(view.Scenes[scene].Intro)), []string{""})
	}
	p = newPage(f, top, nil, []string{"", ""})
	if f.Height < spaciousHeight {
		p = newDensePage(f, top, nil, []string{"", ""})
	}

	if t.beat == tour.WhatItSees {
		p.body.lines, nextBlock = fitBlocks(t.sampleBlocks(f), t.pageStarts[len(t.pageStarts)-1], p.body.height)
	} else {
		p.body.lines = t.eventLines(f)
		last := len(p.body.lines) - 1
		p.body.focus = &lineRange{first: last, last: last}
	}

	switch {
	case nextBlock > 0:
		p.bottom[1] = invitation(f, "to see more", f.innerWidth())[0]
	case t.isPlayed:
		p.bottom[1] = invitation(f, view.Invitation(t.latest()), f.innerWidth())[0]
	}
	return p, nextBlock
}

func sceneTitles(f Frame, current int) string {
	var titles []string
	for i, scene := range view.Scenes {
		switch {
		case i < current:
			titles = append(titles, f.Mark(diagnose.Pass)+" "+f.Dim.Render(scene.Title))
		case i == current:
			titles = append(titles, pointer(f)+" "+f.Title.Render(scene.Title))
		default:
			titles = append(titles, f.Shapes.Dim.Render(f.Off)+" "+f.Dim.Render(scene.Title))
		}
	}
	return strings.Join(titles, "    ")
}

// fitBlocks returns as many whole blocks as fit from first on, but at least one.
func fitBlocks(blocks [][]string, first, height int) (lines []string, nextBlock int) {
	for i := first; i < len(blocks); i++ {
		longer := joinBlocks(lines, blocks[i])
		if len(longer) > height && i > first {
			return lines, i
		}
		lines = longer
	}
	return lines, 0
}

func (t *Tour) sampleBlocks(f Frame) [][]string {
	var blocks [][]string
	for _, outcome := range t.outcomes {
		for _, sample := range outcome.Samples {
			blocks = append(blocks, sampleLines(f, sample))
		}
		if len(outcome.Untried) > 0 {
			untried := f.render(view.UntriedRows(outcome.Untried)...)
			blocks = slices.AppendSeq(blocks, slices.Chunk(untried, sampleHeight)) // A long list runs on over pages.
		}
	}
	return blocks
}

func sampleLines(f Frame, sample tour.Sample) []string {
	width := f.innerWidth() - len(sampleIndent)
	status, words := view.SampleHeading(sample)
	lines := theme.Hang(f.Mark(status)+" ", f.Paint(f.Bold, words, width))

	var under []string
	if len(sample.Rows) > 0 {
		under = sampleTable(f, sample, width)
	}
	if note := view.SampleNote(sample); note != "" {
		under = append(under, theme.Hang(f.Shapes.Dim.Render(f.NoteBelow), f.Paint(f.Base, note, width-2))...)
	}
	return append(lines, theme.Hang(sampleIndent, under)...)
}

// sampleTable draws the rows under their titles. The widest columns give way first.
func sampleTable(f Frame, sample tour.Sample, width int) []string {
	rows := slices.Concat([][]string{sample.Titles}, sample.Rows)
	widths := make([]int, len(sample.Titles))
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], lipgloss.Width(f.Text(cell)))
		}
	}

	gap := cellGap
	total := func() int {
		sum := gap * (len(widths) - 1)
		for _, columnWidth := range widths {
			sum += columnWidth
		}
		return sum
	}
	if total() > width {
		gap = 1
	}
	for total() > width {
		widths[slices.Index(widths, slices.Max(widths))]--
	}

	lines := make([]string, len(rows))
	for r, row := range rows {
		for i, cell := range row {
			lines[r] += theme.Pad(f.Fit(f.Text(cell), widths[i]), widths[i]+gap)
		}
		lines[r] = strings.TrimRight(lines[r], " ")
	}
	lines[0] = f.Label.Render(lines[0])
	return lines
}

func (t *Tour) eventLines(f Frame) []string {
	blocks := [][]string{f.render(view.TourClock(t.state, f.Now)...)}
	for _, outcome := range t.outcomes {
		var rows []theme.Row
		for _, event := range outcome.Events {
			rows = append(rows, view.EventRow(event, outcome.Beat))
		}
		blocks = append(blocks, f.render(rows...))
	}
	return joinBlocks(blocks...)
}
