package steps

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const (
	columnGap        = 2
	maxSavedRowWidth = 100
	minSavedColumn   = 12
	scopesColumn     = len("Scopes")
	stateColumn      = 25 // The longest state, with its mark.
	selectedLabel    = "selected"
	unknownPortal    = "unknown"
	savedDetailLines = 5
)

// Layout implements Layouter.
func (c *Connections) Layout(f Frame) {
	c.now = f.Now
	c.search = sizedPromptInput(f, c.search)
	_, c.first = c.page(f)
}

// View implements Step.
func (c *Connections) View(f Frame) []string {
	p, _ := c.page(f)
	return p.viewWith(f, p.body.lines)
}

// page draws only the connections that there is room for, and says which is the first.
func (c *Connections) page(f Frame) (p page, first int) {
	if c.pending != nil {
		f.Notice = c.pending.row()
	}
	notes := f.truncate(f.render(c.notes...), f.Height/noticeShare)
	p = newPage(f, []string{c.title(f), c.subtitle(f)}, nil, notes)

	room := p.body.height - 2 // The titles of the columns take a line, and so does the rule.
	count := min(len(c.matches), max(room-savedDetailLines, room/2, 1))
	first = firstShown(c.first, c.chosen, count, len(c.matches))

	shown := c.matches[first : first+count]
	lines := c.table(f, first, shown)
	hidden := moreHint(f.Theme, first, len(c.matches)-first-count)
	lines = append(lines, ruleWith(f.Theme, hidden, c.footnote(f), f.innerWidth()))
	lines = append(lines, f.truncate(c.detail(f, shown), p.body.height-len(lines))...)
	p.body.lines = make([]string, p.body.height)
	copy(p.body.lines, lines)
	return p, first
}

// detail describes the chosen connection, with its whole names if the table had to cut them.
func (c *Connections) detail(f Frame, shown []int) []string {
	saved, ok := c.Chosen()
	if !ok {
		return nil
	}
	var rows []theme.Row
	portalWidth, nameWidth := c.columnWidths(f, shown)
	if lipgloss.Width(f.Text(saved.Portal)) > portalWidth || lipgloss.Width(saved.Name) > nameWidth {
		rows = append(rows, theme.Heading("", cmp.Or(saved.Portal, unknownPortal)+", profile "+saved.Name))
	}
	canReconnect := !c.searching && c.progress == nil
	return f.render(append(rows, view.SavedRows(saved, f.Now, canReconnect)...)...)
}

// footnote names the keys that the footer has no room for.
func (c *Connections) footnote(f Frame) string {
	switch {
	case len(c.changeKeys()) == 0:
		return ""
	case !c.isOnReadable():
		return "ctrl+x remove"
	case c.searching:
		return "ctrl+s select " + f.Dot + " ctrl+x remove"
	default:
		return "ctrl+s select " + f.Dot + " x revoke " + f.Dot + " ctrl+x remove"
	}
}

func (c *Connections) title(f Frame) string {
	if !c.isWhole {
		return f.Title.Render("Saved connections") + "  " + f.Dim.Render("Reading them...")
	}
	return f.Title.Render(view.SavedHeadline(c.all, f.Now))
}

// subtitle is the search, or the progress of a check, or else blank.
func (c *Connections) subtitle(f Frame) string {
	switch {
	case c.searching:
		return promptView(f, "Search:", c.search)
	case c.progress != nil:
		done, total := c.progress.Done, c.progress.Total
		words := fmt.Sprintf("%d of %d", done, total)
		return f.render(theme.Meter("Checking", words, float64(done)/float64(max(total, 1))))[0]
	case c.search.Value() != "":
		return f.Label.Render("Search: ") + f.Text(c.search.Value())
	default:
		return ""
	}
}

// table returns the titles of the columns, and a row for each match that is shown. The top one is number first.
func (c *Connections) table(f Frame, first int, shown []int) []string {
	if len(shown) == 0 && c.isWhole {
		return []string{f.Dim.Render("No connection matches. Press esc to see them all.")}
	}

	portalWidth, nameWidth := c.columnWidths(f, shown)
	titles := theme.Pad("", pointerWidth) + theme.Pad("Portal", portalWidth+columnGap) +
		theme.Pad("Profile", nameWidth+columnGap) + theme.Pad("Scopes", scopesColumn+columnGap) + "Last known state"

	lines := []string{f.Dim.Render(titles)}
	for row, index := range shown {
		saved := c.all[index]
		portal := f.Fit(f.Text(cmp.Or(saved.Portal, unknownPortal)), portalWidth)
		var scopes string
		if granted := view.StateOf(saved).Granted; len(granted) > 0 {
			scopes = strconv.Itoa(len(granted))
		}
		status, state := view.KnownState(saved, f.Now)

		line := listEntry(f, f.Base, portal, first+row == c.chosen, portalWidth+columnGap)
		line += theme.Pad(f.Fit(f.Text(saved.Name), nameWidth), nameWidth+columnGap)
		line += theme.Pad(scopes, scopesColumn+columnGap)
		line += theme.Pad(f.Mark(status)+" "+state, stateColumn)
		if saved.IsDefault {
			line += f.Label.Render(selectedLabel)
		}
		lines = append(lines, line)
	}
	return lines
}

// columnWidths lets the portal and the profile share what is left. Either may have what the other does not need.
func (c *Connections) columnWidths(f Frame, shown []int) (portalWidth, nameWidth int) {
	portalWidth, nameWidth = minSavedColumn, minSavedColumn
	for _, index := range shown {
		portalWidth = max(portalWidth, lipgloss.Width(f.Text(c.all[index].Portal)))
		nameWidth = max(nameWidth, lipgloss.Width(f.Text(c.all[index].Name)))
	}

	fixed := pointerWidth + scopesColumn + stateColumn + len(selectedLabel) + 3*columnGap
	room := min(f.innerWidth(), maxSavedRowWidth) - fixed
	nameWidth = min(nameWidth, max(room/2, room-portalWidth))
	return min(portalWidth, room-nameWidth), nameWidth
}
