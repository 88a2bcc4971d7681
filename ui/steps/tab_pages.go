package steps

import (
	"time"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/theme"
)

// pagesTab shows a theme.Tab: one or more pages, each of rows that scroll or of a table.
type pagesTab struct {
	theme     *theme.Theme
	source    theme.Tab
	pageIndex int
	reveal    bool
	scroll    scroller    // Of a page of rows.
	cursor    tableCursor // Of a page with a table.

	content theme.Page // The chosen page, kept so that keys and view need not draw it again.
	drawnAt time.Time
}

func pagesOf(t *theme.Theme, sources ...theme.Tab) []tab {
	tabs := make([]tab, len(sources))
	for i, source := range sources {
		if source.Diagram != nil {
			tabs[i] = newFlowTab(t, source)
		} else {
			tabs[i] = &pagesTab{theme: t, source: source}
		}
	}
	return tabs
}

// takePlace goes on from where the user was in an older version of the tab.
func (p *pagesTab) takePlace(older tab) {
	old, ok := older.(*pagesTab)
	if !ok {
		return
	}
	source := p.source
	*p = *old
	p.source = source
	p.pageIndex = min(p.pageIndex, p.pageCount()-1)
}

func (p *pagesTab) title() string { return p.source.Title }

func (p *pagesTab) copied() string { return p.content.Copy }

func (p *pagesTab) pageCount() int { return max(p.source.Pages, 1) }

func (p *pagesTab) hasTable() bool { return len(p.content.Table.Entries) > 0 }

func (p *pagesTab) draw(now time.Time) theme.Page { return p.source.Draw(p.pageIndex, now, p.reveal) }

func (p *pagesTab) show(reveal bool) {
	before := p.content.Table.Entries
	isNewlyRevealed := reveal && !p.reveal
	p.reveal = reveal
	p.content = p.draw(p.drawnAt)

	entries := p.content.Table.Entries
	p.cursor.index = clampIndex(p.cursor.index, len(entries))
	if isNewlyRevealed && len(before) == len(entries) {
		p.cursor.selectRevealed(before, entries)
	}
}

func (p *pagesTab) keys() []Key {
	var keys []Key
	if p.hasTable() {
		keys = p.cursor.keys(p.theme, p.content.Table)
	} else {
		keys = append(keys, p.scroll.key(p.theme, helpOnly)) // The page says when there is more.
	}
	if p.pageCount() > 1 {
		keys = append(keys, newKey("n", "next", "Choose the next one in this tab; N the previous").
			boundTo("n", "N").
			withKeyHandler(p.turnPage))
	}
	if p.content.Copy != "" {
		keys = append(keys, newKey("c", "copy "+p.content.CopyName, "Copy what this tab is about").withAction(Copy))
	}
	return keys
}

func (p *pagesTab) turnPage(msg tea.KeyMsg) {
	step := 1
	if msg.String() == "N" {
		step = -1
	}
	p.pageIndex = wrapIndex(p.pageIndex+step, p.pageCount())
	p.scroll = scroller{}
	p.cursor = tableCursor{}
	p.content = p.draw(p.drawnAt)
}

func (p *pagesTab) layout(f Frame, titles []string) {
	p.content = p.contentAt(f.Now)
	p.drawnAt = f.Now
	if p.hasTable() {
		p.cursor = p.table(f, titles).tableCursor
	} else {
		p.scroll = p.scroll.fit(p.page(f, titles).body)
	}
}

func (p *pagesTab) view(f Frame, titles []string) []string {
	if p.hasTable() {
		return p.table(f, titles).lines()
	}
	return p.page(f, titles).view(f, p.scroll)
}

func (p *pagesTab) contentAt(now time.Time) theme.Page {
	if now.Equal(p.drawnAt) {
		return p.content
	}
	return p.draw(now)
}

func (p *pagesTab) page(f Frame, titles []string) page {
	laidOut := newPage(f, titles, f.render(p.contentAt(f.Now).Rows...), nil)
	laidOut.body = withAside(f, laidOut.body, p.source.Aside)
	return laidOut
}

func (p *pagesTab) table(f Frame, titles []string) tableView {
	return newTableView(f, titles, p.contentAt(f.Now).Table, p.cursor)
}
