package theme

import "time"

// Tab is one part of a result. It is drawn afresh each time, so that times move on.
type Tab struct {
	Title string
	Pages int // How many there are to choose from, if more than one.
	Draw  func(page int, now time.Time, reveal bool) Page

	Diagram *Diagram // If it is set, the tab is this diagram, and has no pages.
	Aside   *Diagram // A screen draws it under the page, if there is room to spare.
}

// Page is what a Tab shows, and what the copy key takes from it.
type Page struct {
	Rows     []Row
	Table    Table // If it has entries, a screen shows it in place of Rows, which are then for plain text.
	Copy     string
	CopyName string
}

// StaticTab returns a tab whose content does not change.
func StaticTab(title string, rows []Row) Tab {
	return Tab{Title: title, Draw: func(int, time.Time, bool) Page { return Page{Rows: rows} }}
}
