package steps

import (
	"github.com/charmbracelet/bubbles/progress"
	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"

	"planday-connect/internal/theme"
)

const meterWidth = 24

// newMeter returns a bar whose full and empty parts differ in shape, and not only in colour.
// It is not made by the theme, which must not link Bubble Tea.
func newMeter(t *theme.Theme) progress.Model {
	options := []progress.Option{progress.WithWidth(meterWidth), progress.WithoutPercentage()}
	switch t.Colors {
	case 0:
		options = append(options, progress.WithColorProfile(termenv.Ascii))
	case 16:
		fill := progress.WithSolidFill(colorOf(t.Shapes.Accent))
		options = append(options, progress.WithColorProfile(termenv.ANSI), fill)
	default:
		gradient := progress.WithGradient(theme.MeterStart, theme.MeterEnd)
		options = append(options, progress.WithColorProfile(termenv.ANSI256), gradient)
	}
	if !t.UTF8 {
		options = append(options, progress.WithFillCharacters('#', '.'))
	}

	meter := progress.New(options...)
	meter.EmptyColor = colorOf(t.Shapes.Dim)
	return meter
}

// colorOf is empty for a style that has none.
func colorOf(style lipgloss.Style) string {
	color, _ := style.GetForeground().(lipgloss.Color)
	return string(color)
}
