package steps

import (
	"slices"
	"strings"

	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const maxPasteBullets = 12

// statusLines returns all that the screen says after the address, the most urgent first.
func (a *Authorize) statusLines(f Frame, width int, hasCode bool) []string {
	timeLeft := text.Countdown(a.attempt.Deadline.Sub(f.Now))
	waiting := f.Render([]theme.Row{theme.Item(f.spinnerGlyph(), "Waiting, "+timeLeft+" left")}, width)
	if a.customer != "" {
		waiting = append(waiting, f.Paint(f.Bold, view.PortalToChoose(a.customer), width)...)
	}
	if a.isStepping {
		waiting = append(waiting, f.Paint(f.Bold, "It will pause before the exchange.", width)...)
	}
	feedback := f.Render(a.feedbackRows(f), width)
	route := f.Render(view.RouteRows(a.attempt.Route, a.settings, f.Facts), width)
	code := a.codeLines(f, width, hasCode)

	var comparison []string
	if f.Now.Sub(a.attempt.Started) >= view.CompareAfter && !a.inDemo {
		comparison = f.Render(view.CompareRows(a.settings), width)
	}

	switch {
	case a.mistake != nil:
		return joinBlocks(feedback, a.mistakeLines(f, width), slices.Concat(waiting, route))
	case a.phone.isOn():
		return joinBlocks(slices.Concat(waiting, feedback), code, route, comparison)
	default:
		return joinBlocks(a.demoLines(f, width), slices.Concat(waiting, feedback, route), comparison, code)
	}
}

func (a *Authorize) demoLines(f Frame, width int) []string {
	if !a.inDemo || a.pasting {
		return nil
	}
	return invitation(f, "to see the consent page", width)
}

// invitation says what enter does, where that is the one thing to do.
func invitation(f Frame, words string, width int) []string {
	key := f.Chip.Render(" Press enter ") + " "
	return theme.Hang(key, f.Paint(f.Bold, words, width-ansi.StringWidth(key)))
}

// joinBlocks puts a blank line between the blocks that have any lines.
func joinBlocks(blocks ...[]string) []string {
	var lines []string
	for _, block := range blocks {
		if len(lines) > 0 && len(block) > 0 {
			lines = append(lines, "")
		}
		lines = append(lines, block...)
	}
	return lines
}

// feedbackRows answer what the user has just done.
func (a *Authorize) feedbackRows(f Frame) []theme.Row {
	var rows []theme.Row
	if a.pasting {
		rows = append(rows, theme.Field("Paste", a.maskedPaste(f)))
	}
	if f.hasNotice() {
		rows = append(rows, f.Notice)
	}
	return rows
}

// maskedPaste shows only the length of the paste field, as it holds an authorization code.
func (a *Authorize) maskedPaste(f Frame) string {
	if len(a.paste) == 0 {
		return "waiting for the address that the browser ended on"
	}
	bullets := strings.Repeat(f.Bullet, min(len(a.paste), maxPasteBullets))
	return bullets + " " + text.Count(len(a.paste), "character")
}
