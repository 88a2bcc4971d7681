package steps

import (
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/desktop"
	"planday-connect/internal/inspect"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// tokenScreen is the tab of an inspected token, which has a banner since its signature is not checked.
type tokenScreen struct {
	*Tabs
	frame Frame
	raw   string
}

func showToken(t *testing.T, f Frame, claims string) tokenScreen {
	raw := "eyJhbGciOiJSUzI1NiJ9." + base64.RawURLEncoding.EncodeToString([]byte(claims)) + ".c2lnbmF0dXJl"
	report, err := inspect.ReadFrom(strings.NewReader(raw), inspect.Expected{Now: f.Now})
	require.NoError(t, err)
	s := tokenScreen{Tabs: NewTabs(f.Theme, view.InspectionTabs(report)), frame: f, raw: raw}
	s.press("2")
	return s
}

// press returns the screen after the keys.
func (s tokenScreen) press(names ...string) string {
	for _, name := range names {
		s.Update(tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune(name)})
		s.Layout(s.frame)
	}
	return ansi.Strip(joinLines(s.View(s.frame)))
}

func numberedClaims(count int) string {
	var claims []string
	for i := range count {
		claims = append(claims, fmt.Sprintf(`"claim%d":%d`, i+1, i+1))
	}
	return "{" + strings.Join(claims, ",") + "}"
}

func TestFourteenClaimsFitUnderABanner(t *testing.T) {
	screen := showToken(t, testFrame(80, 22), numberedClaims(20)).press()
	assert.Contains(t, screen, "The signature was not checked.")
	assert.Regexp(t, `claim14 +14`, screen)
}

func TestTheSelectedClaimShowsItsMeaningAndRawValue(t *testing.T) {
	for _, f := range []Frame{testFrame(80, 12), testFrame(120, 38)} {
		s := showToken(t, f, `{"exp":301,"FullName":"Ann"}`)
		assert.Regexp(t, `exp +1970-01-01 00:05:01 UTC, in 5 min`, s.press())
		assert.NotContains(t, s.press(), "301")
		assert.Equal(t, 1, strings.Count(s.press(), "inferred"))

		assert.Regexp(t, `(?s)When the token expires\..*301`, s.press("j"))
		assert.Contains(t, s.press("j"), "The algorithm that protects the token.")
		assert.Contains(t, s.press("k", "k", "k"), "The user's full name.")
	}
}

func TestALongValueCanBeReadToItsEnd(t *testing.T) {
	ascii := testFrame(80, 12)
	ascii.Theme = theme.Detect(desktop.Facts{})
	for _, f := range []Frame{ascii, testFrame(80, 22), testFrame(120, 12)} {
		s := showToken(t, f, `{"note":"`+strings.Repeat("long ", 400)+`finish"}`)
		assert.NotContains(t, s.press(), "finish")

		var seen string
		for range 20 {
			screen := s.press(" ")
			assert.Len(t, splitLines(screen), f.Height)
			seen += screen
		}
		assert.Contains(t, seen, "finish")
		assert.Contains(t, seen, "Its meaning is not known.", "space starts over at the end")
	}
}

func TestRevealingGoesToWhatWasHidden(t *testing.T) {
	s := showToken(t, testFrame(80, 22), numberedClaims(20))
	assert.NotContains(t, s.press(), s.raw[:40])
	assert.Contains(t, strings.Join(strings.Fields(s.press("v")), ""), s.raw)
	assert.NotContains(t, s.press("v"), s.raw[:40])
	assert.Equal(t, s.raw, s.Copied())
}
