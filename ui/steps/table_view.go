package steps

import (
	"slices"

	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/theme"
)

const (
	maxTableLabelWidth = 28
	tableGap           = 2
	detailWidth        = 42  // Beside the list. A UUID fits.
	wideTable          = 116 // From this width on, the detail stands beside the list instead of below.
	minDetailHeight    = 3   // Most details fit, so the list keeps still as the selection moves.
	minListHeight      = 3   // Two entries and the rule.
)

// tableView is a table laid out for a frame.
type tableView struct {
	frame Frame
	page  page // Its body is the room that the list and the detail share.
	tableCursor
}

// newTableView lays a table out under the titles of the tabs, scrolled no further than it has to be.
func newTableView(f Frame, titles []string, table theme.Table, cursor tableCursor) tableView {
	top := slices.Concat(titles, f.render(table.Banners...))
	v := tableView{frame: f, page: newDensePage(f, top, nil, nil), tableCursor: cursor}
	room := v.page.body.height

	list := pane{height: room, ruleWidth: f.innerWidth(), footnote: table.Footnote}
	detail := pane{height: room - 1} // The rule runs under it.
	rows := table.Entries[v.index].Detail
	if v.isWide() {
		title := theme.Heading("", table.Entries[v.index].Label)
		detail.lines = f.Render(append([]theme.Row{title}, rows...), detailWidth)
	} else {
		detail.lines = f.render(rows...)
		detail.height = min(max(len(detail.lines), minDetailHeight), room-minListHeight)
		detail.height = max(detail.height, 1)
		list.height = room - detail.height
	}

	content := v.entries(table.Entries)
	list.lines = content.lines
	list.focus = &content.focus
	v.list = v.list.fit(list)
	v.detail = v.detail.fit(detail)
	return v
}

func (v tableView) isWide() bool { return v.frame.Width >= wideTable }

func (v tableView) listWidth() int {
	if v.isWide() {
		return v.frame.innerWidth() - tableGap - lipgloss.Width(v.frame.NoteBeside) - detailWidth
	}
	return v.frame.innerWidth()
}

func (v tableView) entries(entries []theme.Entry) form {
	f := v.frame
	var labelWidth int
	for _, entry := range entries {
		labelWidth = max(labelWidth, lipgloss.Width(f.Text(entry.Label)))
	}
	labelWidth = min(labelWidth, maxTableLabelWidth)

	var content form
	for i, entry := range entries {
		var lines []string
		if entry.Heading != "" {
			lines = append(lines, f.Bold.Render(entry.Heading))
		}
		label := listEntry(f, f.Label, f.Fit(f.Text(entry.Label), labelWidth), i == v.index, labelWidth+tableGap)
		value := f.Fit(f.Text(entry.Value), v.listWidth()-lipgloss.Width(label))
		content.add(i == v.index, append(lines, label+value)...)
	}
	return content
}

func (v tableView) lines() []string {
	f := v.frame
	list := v.list.view(f.Theme)
	detail := v.detail.view(f.Theme)
	if !v.isWide() {
		return v.page.viewWith(f, slices.Concat(list, detail))
	}
	for i, line := range detail {
		list[i] = theme.Pad(list[i], v.listWidth()+tableGap) + f.Shapes.Dim.Render(f.NoteBeside) + line
	}
	return v.page.viewWith(f, list)
}
