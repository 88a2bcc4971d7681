package theme

import (
	"strconv"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/protocol"
)

// Diagram is a sequence diagram with a lane for each party to the flow. It may have a thousand arrows, so each is
// made only when it is drawn.
type Diagram struct {
	Lanes  [3]string // By protocol.Party.
	Length int
	Start  int // The arrow that matters most.
	Arrow  func(index int) Arrow
	Detail func(index int, reveal bool) Detail
}

// Arrow is one row of a Diagram.
type Arrow struct {
	Status   diagnose.Status // Empty for a step that is yet to come.
	Number   int             // Zero for none.
	Name     string
	From, To protocol.Party
	Stroke   Stroke
	Label    string
	Reply    string // Its status, in three characters. It stands beyond the last lane.
	Took     string
}

// Stroke is how an arrow is drawn.
type Stroke int

// The strokes.
const (
	NoStroke Stroke = iota // The step has not happened.
	Solid
	Quiet  // It matters less.
	Unseen // It passed between two other parties.
)

// Detail is what there is to say of one arrow.
type Detail struct {
	Rows   []Row // A sentence, and any findings.
	Groups []ParameterGroup
	Whole  bool   // No value is cut, as when the user has asked to see the secrets.
	Raw    string // The request and its reply, as they were sent.
	Curl   string
}

// ParameterGroup is the parameters of one request or reply.
type ParameterGroup struct {
	Heading    string // It may be empty.
	Parameters []Parameter
}

// Parameter is a value with its meaning.
type Parameter struct {
	Name, Value string
	Note        string
}

// The columns of a diagram in the narrowest window. A wider one spreads the lanes, up to maxDiagramWidth.
const (
	minDiagramWidth = 76
	maxDiagramWidth = 116
	browserColumn   = 19
	appColumn       = 39
	replyWidth      = 5  // The last lane, a space, and a status.
	timedReplyWidth = 14 // With the time that the request took.
	minTimedWidth   = 100
)

// lanes are the columns of a diagram's three vertical lines.
type lanes struct {
	theme   *Theme
	columns [3]int
	isTimed bool
}

func (t *Theme) lanesFor(width int) lanes {
	width = min(max(width, minDiagramWidth), maxDiagramWidth)
	l := lanes{theme: t, isTimed: width >= minTimedWidth}
	last := width - replyWidth
	if l.isTimed {
		last = width - timedReplyWidth
	}
	extra := last - (minDiagramWidth - replyWidth)
	l.columns = [3]int{browserColumn + extra/6, appColumn + extra/2, last}
	return l
}

// LaneTitles returns the line above a diagram's arrows.
func (t *Theme) LaneTitles(d *Diagram, width int) string {
	var line string
	for party, column := range t.lanesFor(width).columns {
		title := d.Lanes[party]
		line = Pad(line, column-len(title)/2) + t.Bold.Render(title)
	}
	return line
}

// DrawArrow returns one row of a diagram.
func (t *Theme) DrawArrow(a Arrow, width int, isChosen bool) string {
	l := t.lanesFor(width)
	left, right := min(a.From, a.To), max(a.From, a.To)

	line := t.arrowName(a, l.columns[left], isChosen)
	for party := protocol.Browser; party <= protocol.Server; party++ {
		column := l.columns[party]
		switch {
		case ansi.StringWidth(line) > column: // A long name or the arrow covers this lane.
		case party == left && a.Stroke != NoStroke:
			line = Pad(line, column) + l.stroke(a, l.columns[right]-column+1)
		default:
			line = Pad(line, column) + t.Shapes.Dim.Render(t.lines().lane)
		}
	}
	return line + l.reply(a)
}

// arrowName returns the pointer, the mark, the number and the name, in at most width columns.
func (t *Theme) arrowName(a Arrow, width int, isChosen bool) string {
	const markWidth = 3 // With the pointer.
	mark := t.Mark(a.Status)
	if a.Status == "" {
		mark = t.Shapes.Dim.Render(t.Off)
	}
	number := " "
	if a.Number > 0 {
		number = strconv.Itoa(a.Number)
	}
	name := " " + t.Fit(number+" "+t.Text(a.Name), width-markWidth-2) + " "

	switch {
	case isChosen:
		return t.Shapes.Accent.Bold(true).Render(t.Pointer) + " " + mark + t.Chip.Render(name)
	case a.Stroke == Quiet || a.Status == "":
		return "  " + mark + t.Dim.Render(name)
	case a.Number > 0:
		return "  " + mark + t.Bold.Render(name)
	default:
		return "  " + mark + name
	}
}

// lineGlyphs are the parts of a diagram. They are not in Glyphs, which steps.Frame exports.
type lineGlyphs struct{ lane, solid, dotted, leftTail, rightTail, leftHead, rightHead string }

func (t *Theme) lines() lineGlyphs {
	if t.UTF8 {
		return lineGlyphs{"│", "─", "┈", "├", "┤", "◀", "▶"}
	}
	return lineGlyphs{"|", "-", ".", "|", "|", "<", ">"}
}

// stroke returns an arrow with its label, and the two lanes that it runs between.
func (l lanes) stroke(a Arrow, width int) string {
	t := l.theme
	g := t.lines()
	lane := t.Shapes.Dim.Render(g.lane)
	ink, words := t.Shapes.Accent, t.Base
	switch {
	case a.Status == diagnose.Fail:
		ink = t.Shapes.Bad
	case a.Stroke != Solid:
		ink, words = t.Shapes.Dim, t.Dim
	}

	const endsWidth = 6 // Two lanes, a piece of line on each side of the label, and its two spaces.
	label := " " + t.fitLabel(t.Text(a.Label), width-endsWidth-1) + " "
	rest := width - 2 - ansi.StringWidth(label)
	before, after := rest/2, rest-rest/2
	label = words.Render(label)

	switch {
	case a.Stroke == Unseen:
		return lane + ink.Render(strings.Repeat(g.dotted, before)) + label +
			ink.Render(strings.Repeat(g.dotted, after)) + lane
	case a.From < a.To:
		return ink.Render(g.leftTail+strings.Repeat(g.solid, before)) + label +
			ink.Render(strings.Repeat(g.solid, after-1)+g.rightHead) + lane
	default:
		return lane + ink.Render(g.leftHead+strings.Repeat(g.solid, before-1)) + label +
			ink.Render(strings.Repeat(g.solid, after)+g.rightTail)
	}
}

// fitLabel keeps a request's method and the end of its path.
func (t *Theme) fitLabel(label string, width int) string {
	if method, path, ok := strings.Cut(label, " /"); ok && len(method) < width/2 {
		return method + " " + t.KeepEnd("/"+path, width-len(method)-1)
	}
	return t.Fit(label, width)
}

func (l lanes) reply(a Arrow) string {
	t := l.theme
	if a.Reply == "" {
		return ""
	}
	reply := " " + t.Dim.Render(a.Reply)
	if a.Status == diagnose.Fail {
		reply = " " + t.Failure.Render(a.Reply)
	}
	if l.isTimed && a.Took != "" {
		reply += t.Dim.Render(", " + a.Took)
	}
	return reply
}
