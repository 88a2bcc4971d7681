package steps

import (
	"slices"
	"strings"

	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

const maxPasteBullets = 12

// statusLines returns all that the screen says under the address, the most urgent first.
func (a *Authorize) statusLines(f Frame, width int, hasCode bool) []string {
	timeLeft := text.Countdown(a.attempt.Deadline.Sub(f.Now))
	waiting := f.Render([]theme.Row{theme.Item(f.spinnerGlyph(), "Waiting, "+timeLeft+" left")}, width)
	feedback := f.Render(a.feedbackRows(f), width)
	route := f.Render(view.RouteRows(a.attempt.Route, a.settings, f.Facts), width)

	var blocks [][]string
	if a.mistake == nil {
		blocks = append(blocks, slices.Concat(waiting, feedback, route))
	} else {
		blocks = append(blocks, feedback, a.mistakeLines(f, width), waiting)
	}
	blocks = append(blocks, a.codeLines(f, width, hasCode))

	if a.inDemo && a.mistake == nil && !a.pasting {
		const demoKeys = "No browser needed: a approves, t unticks a scope first, x declines."
		blocks = append(blocks, f.Paint(f.Title, demoKeys, width))
	}
	if a.mistake != nil {
		blocks = append(blocks, route)
	} else if f.Now.Sub(a.attempt.Started) >= view.CompareAfter {
		blocks = append(blocks, f.Render(view.CompareRows(a.settings), width))
	}
	return joinBlocks(blocks)
}

// joinBlocks puts a blank line between the blocks that have any lines.
func joinBlocks(blocks [][]string) []string {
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

// codeLines says what the QR code holds or, if none is shown, how to get one.
func (a *Authorize) codeLines(f Frame, width int, hasCode bool) []string {
	lines := a.phoneLines(f, width)
	switch {
	case hasCode:
		return slices.Concat(f.Paint(f.Title, "Open the address above, or scan this", width), lines)
	case a.qr.disabled || a.pasting: // The keys that the reason names would be typed.
		return lines
	case a.phone.isOn(): // The code was asked for, so the way to it must not be scrolled out of sight.
		return slices.Concat(f.Paint(f.Title, a.qr.absenceReason(f.window()), width), lines)
	default:
		return slices.Concat(lines, f.Paint(f.Dim, a.qr.absenceReason(f.window()), width))
	}
}
