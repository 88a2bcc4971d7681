package theme

import (
	"math"
	"reflect"
	"strconv"
	"testing"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/desktop"
)

// The least contrast that WCAG 2 allows (criteria 1.4.3 and 1.4.11).
const (
	textContrast  = 4.5
	shapeContrast = 3
)

type terminal struct{ foreground, background string }

var (
	darkTerminals = []terminal{
		{"#e4e2ec", "#1c1b22"}, {"#cccccc", "#1e1e1e"}, {"#aaaaaa", "#000000"}, {"#abb2bf", "#282c34"},
	}
	lightTerminals = []terminal{{"#202028", "#ffffff"}, {"#333333", "#f5f5f5"}, {"#586e75", "#fdf6e3"}}
)

func luminance(hex string) float64 {
	red, green, blue := termenv.ConvertToRGB(termenv.RGBColor(hex)).LinearRgb()
	return 0.2126*red + 0.7152*green + 0.0722*blue
}

func contrast(a, b string) float64 {
	ratio := (luminance(a) + 0.05) / (luminance(b) + 0.05)
	return math.Max(ratio, 1/ratio)
}

// hexOf returns a style's colour, or the terminal's own if it sets none.
func hexOf(t *testing.T, color lipgloss.TerminalColor, own string) string {
	name, isSet := color.(lipgloss.Color)
	if !isSet {
		return own
	}
	number, err := strconv.Atoi(string(name))
	require.NoError(t, err)
	require.GreaterOrEqual(t, number, 16, "the first sixteen differ from one terminal to the next")
	return termenv.ANSI256Color(number).String()
}

// checkStyles finds the styles by reflection, so that a new one cannot be left out.
func checkStyles[T any](t *testing.T, styles T, on terminal, least float64) {
	var checked int
	for field, value := range reflect.ValueOf(styles).Fields() {
		if field.Type != reflect.TypeFor[lipgloss.Style]() {
			continue
		}
		style := value.Interface().(lipgloss.Style)
		foreground := hexOf(t, style.GetForeground(), on.foreground)
		background := hexOf(t, style.GetBackground(), on.background)
		assert.GreaterOrEqual(t, contrast(foreground, background), least, "%s on %s", field.Name, on.background)
		assert.False(t, style.GetFaint(), "%s: how faint is up to the terminal", field.Name)
		checked++
	}
	assert.Positive(t, checked)
}

func detect(colorFgBg string, colors int) *Theme {
	env := map[string]string{"COLORFGBG": colorFgBg}
	getenv := func(name string) string { return env[name] }
	facts := desktop.Detect(getenv)
	facts.Colors = colors
	return Detect(facts, getenv)
}

func TestEveryStyleHasEnoughContrast(t *testing.T) {
	terminals := map[string][]terminal{
		"15;0":            darkTerminals,
		"15;default;0":    darkTerminals,
		"0;15":            lightTerminals,
		"":                append(darkTerminals, lightTerminals...),
		"default;default": append(darkTerminals, lightTerminals...),
	}
	for colorFgBg, list := range terminals {
		t.Run("COLORFGBG="+colorFgBg, func(t *testing.T) {
			for _, on := range list {
				for _, colors := range []int{0, 16, 256} {
					checkStyles(t, *detect(colorFgBg, colors), on, textContrast)
				}
				checkStyles(t, detect(colorFgBg, 256).Shapes, on, shapeContrast)
				assert.GreaterOrEqual(t, contrast(MeterStart, on.background), float64(shapeContrast))
				assert.GreaterOrEqual(t, contrast(MeterEnd, on.background), float64(shapeContrast))
			}
		})
	}
}

func TestTextIsColouredOnAKnownBackground(t *testing.T) {
	assert.Equal(t, "text", detect("", 256).Accent.Render("text"))
	assert.NotEqual(t, "text", detect("15;0", 256).Accent.Render("text"))
	assert.NotEqual(t, "text", detect("0;15", 256).Accent.Render("text"))
}
