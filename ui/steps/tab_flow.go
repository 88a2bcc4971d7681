package steps

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/lipgloss"

	"planday-connect/internal/theme"
)

const (
	besideFlowWidth = 160 // From this width on, the detail stands beside the diagram instead of below.
	besideGap       = 4
	roomyDetail     = 10 // Lines for a sentence and the eight parameters of the authorize request.
	minFlowRows     = 3
)

// flowTab shows a diagram, and the detail of the chosen arrow.
type flowTab struct {
	theme   *theme.Theme
	name    string
	diagram *theme.Diagram
	chosen  int
	first   int // The topmost arrow on the screen.
	reveal  bool
	isRaw   bool
	detail  theme.Detail // Of the chosen arrow.
	scroll  scroller     // Of the detail.
}

func newFlowTab(t *theme.Theme, source theme.Tab) *flowTab {
	tab := &flowTab{theme: t, name: source.Title, diagram: source.Diagram, first: openingArrow(source.Diagram)}
	tab.choose(source.Diagram.Start)
	return tab
}

// takePlace goes on from where the user was in an older diagram, or from the latest request if there are new ones.
func (t *flowTab) takePlace(older tab) {
	old, ok := older.(*flowTab)
	if !ok {
		return
	}
	t.first = old.first
	t.isRaw = old.isRaw
	t.reveal = old.reveal
	if t.diagram.Length == old.diagram.Length {
		t.choose(old.chosen)
	} else {
		t.choose(latestArrow(t.diagram))
	}
}

// latestArrow returns the last that has happened.
func latestArrow(d *theme.Diagram) int {
	index := d.Length - 1
	for index > 0 && d.Arrow(index).Status == "" {
		index--
	}
	return index
}

func (t *flowTab) title() string { return t.name }

func (t *flowTab) copied() string { return t.detail.Curl }

func (t *flowTab) show(reveal bool) {
	t.reveal = reveal
	t.detail = t.diagram.Detail(t.chosen, reveal)
}

func (t *flowTab) choose(index int) {
	t.chosen = index
	t.scroll = scroller{}
	t.show(t.reveal)
}

func (t *flowTab) keys() []Key {
	keys := t.browseKeys()
	if t.detail.Curl != "" {
		const about = "Copy the request as a curl command; it holds secrets only once they are revealed"
		keys = append(keys, newKey("c", "as curl", about).withAction(Copy))
	}
	return keys
}

func (t *flowTab) moveKeys() []Key {
	move := func(msg tea.KeyMsg) { t.choose(movedIndex(t.chosen, t.diagram.Length, msg.String())) }
	keys := []Key{
		newKey(t.theme.UpDown, "step", "Choose a step; page up, page down, home and end go further").
			boundTo("up", "down", "k", "j", "pgup", "pgdown", "home", "end").
			withKeyHandler(move),
	}
	if t.scroll.hasHint {
		keys = append(keys, t.scroll.moreKey())
	}
	return keys
}

// browseKeys are those that change only what is shown.
func (t *flowTab) browseKeys() []Key {
	keys := t.moveKeys()
	if t.detail.Raw != "" {
		footer := "raw"
		if t.isRaw {
			footer = "parameters"
		}
		const about = "Switch between the parameters and the request and reply as they were sent"
		keys = append(keys, newKey("o", footer, about).withHandler(t.toggleRaw))
	}
	if t.showsRaw() {
		keys = append(keys, newKey("esc", "back", "Go back to the parameters").withHandler(t.toggleRaw))
	}
	return keys
}

func (t *flowTab) showsRaw() bool { return t.isRaw && t.detail.Raw != "" }

func (t *flowTab) toggleRaw() {
	t.isRaw = !t.isRaw
	t.scroll = scroller{}
}

func (t *flowTab) layout(f Frame, titles []string) {
	l := t.arrange(f, titles)
	t.first = l.first
	t.scroll = t.scroll.fit(l.detail)
}

func (t *flowTab) view(f Frame, titles []string) []string {
	l := t.arrange(f, titles)
	detail := t.scroll.fit(l.detail).view(f.Theme)
	arrows := drawDiagram(f, t.diagram, l.width, l.first, l.count, t.chosen)
	hint := moreHint(f.Theme, l.first, t.diagram.Length-l.first-l.count)

	if l.isBeside {
		arrows = append(arrows, f.Dim.Render(hint))
		left := f.Base.Width(l.width + besideGap).Render(joinLines(arrows))
		return l.page.viewWith(f, splitLines(lipgloss.JoinHorizontal(lipgloss.Top, left, joinLines(detail))))
	}
	return l.page.viewWith(f, slices.Concat(arrows, []string{ruleWith(f.Theme, hint, "", f.innerWidth())}, detail))
}

// flowLayout is how the diagram and the detail share a frame.
type flowLayout struct {
	page         page
	isBeside     bool
	width        int // Of the diagram.
	first, count int // The arrows that are drawn.
	detail       pane
}

func (t *flowTab) arrange(f Frame, titles []string) flowLayout {
	l := flowLayout{page: newDensePage(f, titles, nil, nil), width: f.innerWidth()}
	l.isBeside = f.Width >= besideFlowWidth
	room := l.page.body.height - 2 // The titles of the lanes take a line, and so does the count of hidden arrows.

	detailWidth := f.innerWidth()
	if l.isBeside {
		l.width = (f.innerWidth() - besideGap) / 2
		detailWidth = l.width
		l.count = min(t.diagram.Length, room)
		l.detail.height = l.page.body.height
	} else {
		l.count = min(t.diagram.Length, arrowsIn(room))
		l.detail.height = room - l.count
	}

	l.first = firstShown(t.first, t.chosen, l.count, t.diagram.Length)

	l.detail.lines = f.DrawDetail(t.detail, detailWidth)
	if len(l.detail.lines) > l.detail.height { // A parameter matters more than a blank line.
		l.detail.lines = slices.DeleteFunc(l.detail.lines, func(line string) bool { return line == "" })
	}
	if t.showsRaw() {
		l.detail.lines = f.Render([]theme.Row{theme.JSON(t.detail.Raw)}, detailWidth)
	}
	return l
}

// arrowsIn returns how many arrows to draw above the detail, when the two share room lines.
func arrowsIn(room int) int {
	if room >= 2*roomyDetail {
		return room / 2
	}
	return max(room-roomyDetail, min(minFlowRows, room-1))
}
