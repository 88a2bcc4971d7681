package steps

import (
	"fmt"
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// replyNotesShare limits the notes above a reply to the frame's height divided by this.
const replyNotesShare = 3

// replyView is a reply, and its lines as they were last laid out: there may be thousands to wrap.
type replyView struct {
	view.Reply
	lines  []string // Nil until then.
	width  int
	reveal bool
}

func (r replyView) linesFor(f Frame, reveal bool) []string {
	if r.lines != nil && r.width == f.Width && r.reveal == reveal {
		return r.lines
	}

	lines := f.render(r.BodyRows(reveal)...)
	for i, line := range lines {
		if hasSpecialField(line) {
			unstyled := ansi.Strip(line)
			field := strings.TrimLeft(unstyled, " ")
			lines[i] = strings.TrimSuffix(unstyled, field) + f.Chip.Render(field)
		}
	}
	return lines
}

func hasSpecialField(styledLine string) bool { return view.HasSpecialField(ansi.Strip(styledLine)) }

func (a *apiTab) layout(f Frame, titles []string) {
	a.now = f.Now
	if a.mode == apiListing {
		a.list.layout(f, titles)
		return
	}

	a.scroll = a.scroll.fit(a.page(f, titles).body)
	if a.mode == apiEditing {
		a.form.layout(f)
	}
	if a.mode == apiReplied {
		a.reply.lines = a.reply.linesFor(f, a.reveal)
		a.reply.width = f.Width
		a.reply.reveal = a.reveal
	}
}

// view draws the tab under the row of titles.
func (a *apiTab) view(f Frame, titles []string) []string {
	if a.mode == apiListing {
		return a.list.page(f, titles).view(f, a.list.scroll)
	}
	return a.page(f, titles).view(f, a.scroll)
}

func (a *apiTab) page(f Frame, titles []string) page {
	switch a.mode {
	case apiEditing:
		return a.formPage(f, titles)
	case apiReplied:
		return a.replyPage(f, titles)
	case apiCommands:
		return newPage(f, titles, f.render(a.commandRows()...), nil)
	case apiProbing:
		return newPage(f, titles, f.render(a.probeRows()...), nil)
	default:
		return newPage(f, titles, f.render(theme.Heading("", view.CallLine(a.request, a.trace))), nil)
	}
}

func (a *apiTab) formPage(f Frame, titles []string) page {
	operation := a.request.Operation
	rows := []theme.Row{theme.Heading("", operation.String())}
	if a.readsRealPeople(a.request) {
		const warning = "This fetches data about people. It is shown here, and kept nowhere."
		rows = append(rows, theme.Paragraph(diagnose.Warn, warning))
	} else {
		rows = append(rows, theme.Muted(operation.Description))
	}

	content := a.form.content(f, a.standing.Granted)
	p := newPage(f, slices.Concat(titles, f.render(rows...), []string{""}), content.lines, nil)
	p.body.focus = &content.focus
	return p
}

func (a *apiTab) replyPage(f Frame, titles []string) page {
	rows := append([]theme.Row{a.reply.Headline(a.trace)}, a.reply.Notes(a.standing.Granted)...)
	top := slices.Concat(titles, f.truncate(f.render(rows...), f.Height/replyNotesShare), []string{""})

	lines := a.reply.linesFor(f, a.reveal)
	p := newPage(f, top, lines, nil)
	if a.reply.lines == nil { // It has not been laid out, so the user has not scrolled it.
		p.body.focus = a.firstFocus(lines)
	}
	return p
}

// firstFocus brings a special field into view.
func (a *apiTab) firstFocus(lines []string) *lineRange {
	if !a.request.Operation.TakesSpecial { // Another reply, such as the field definitions, may just name one.
		return nil
	}
	const linesAfter = 2
	line := slices.IndexFunc(lines, hasSpecialField)
	if line < 0 {
		return nil
	}
	return &lineRange{first: line, last: line + linesAfter}
}

func (a *apiTab) commandRows() []theme.Row {
	why := "Only GETs are sent from here. Copy this call, and complete it before you run it."
	if a.request.IsGet() {
		why = revokedNote
	}
	return append(view.OperationRows(a.request.Operation),
		theme.Row{},
		theme.Paragraph(diagnose.Skip, why),
		theme.Row{},
		theme.Paragraph("", a.request.Command(a.standing.State, a.trace)),
		theme.Row{},
		theme.Paragraph("", a.request.Curl(a.standing.State, a.trace, a.reveal)),
	)
}

func (a *apiTab) probeRows() []theme.Row {
	s := a.standing
	rows := []theme.Row{
		theme.Heading("", fmt.Sprintf("Tried %d of %d scopes", len(s.Findings), s.ToProbe)),
		theme.Muted("One harmless GET for each. No data is shown or kept."),
		{},
	}
	return append(rows, view.ProbeRows(s.Findings)...)
}
