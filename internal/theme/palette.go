package theme

import (
	"strconv"
	"strings"

	"planday-connect/internal/desktop"
)

// palette is a set of terminal colours by number. An empty one is the terminal's own foreground.
type palette struct {
	dim, accent    string
	good, odd, bad string // Only shapes have these.
}

// Text needs a contrast of 4.5:1, which no colour has on both white and a dark theme. So it is
// coloured only on a known background. Shapes need 3:1, which the mid-tones have on either.
var (
	ownForeground = palette{}
	onDark        = palette{dim: "247", accent: "141", good: "78", odd: "215", bad: "210"}
	onLight       = palette{dim: "241", accent: "56"}
	midTones      = palette{dim: "244", accent: "99", good: "29", odd: "166", bad: "197"}
	basicColors   = palette{dim: "8", accent: "5", good: "2", odd: "3", bad: "1"}
)

// A chip sets both of its colours, and so reads the same on any background.
const (
	chipText        = "231"
	chipBackground  = "62"
	alertText       = "16"
	alertBackground = "215"
)

// The ends of a meter's gradient, which Bubbles takes only in hex.
const (
	MeterStart = "#875fff"
	MeterEnd   = "#d75faf"
)

// palettes chooses the colours of text and of shapes.
func palettes(facts desktop.Facts, isDark bool) (text, shapes palette) {
	switch {
	case facts.Colors == 0:
		return ownForeground, ownForeground
	case facts.Colors == 16: // What these look like is up to the terminal.
		return ownForeground, basicColors
	case facts.Light:
		return onLight, midTones
	case isDark:
		return onDark, onDark
	default:
		return ownForeground, midTones
	}
}

// hasDarkBackground reads COLORFGBG, which ends with the background's number. 0 and 8 are the blacks.
func hasDarkBackground(getenv func(string) string) bool {
	colors := getenv("COLORFGBG")
	background, err := strconv.Atoi(colors[strings.LastIndex(colors, ";")+1:])
	if err != nil {
		return false
	}
	return background == 0 || background == 8
}
