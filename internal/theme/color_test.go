package theme

import (
	"reflect"
	"strings"
	"testing"

	"github.com/charmbracelet/lipgloss"
	"github.com/stretchr/testify/assert"

	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
)

func withColors(count int) *Theme {
	return Detect(desktop.Facts{UTF8: true, Colors: count})
}

// sample uses every style. It finds them by reflection, so that a new one cannot be left out.
func sample(theme *Theme) string {
	out := theme.ColorJSON(`{"a": "b"}`)
	for _, styles := range []reflect.Value{reflect.ValueOf(*theme), reflect.ValueOf(theme.Shapes)} {
		for field, value := range styles.Fields() {
			if field.Type == reflect.TypeFor[lipgloss.Style]() {
				out += value.Interface().(lipgloss.Style).Render("text")
			}
		}
	}
	return out
}

func TestOnlyTheTerminalsOwnColoursAreUsed(t *testing.T) {
	const boldFaintOrBasicColor = `(0|1|2|[349][0-7])`
	const code = "\x1b\\[" + boldFaintOrBasicColor + "(;" + boldFaintOrBasicColor + ")*m"
	for _, count := range []int{16, 256} {
		theme := withColors(count)
		assert.Regexp(t, "^([^\x1b]|"+code+")*$", sample(theme))
		assert.Equal(t, "\x1b[36mtext\x1b[0m", theme.Accent.Render("text"))
		assert.Equal(t, []string{"body text"}, theme.Render([]Row{Paragraph("", "body text")}, 80))
	}
}

func TestAFailureIsNotInTheAccentColour(t *testing.T) {
	lines := withColors(16).Render([]Row{Heading(diagnose.Fail, "UNTRUSTED")}, 80)
	assert.Contains(t, lines[0], "\x1b[1;91mUNTRUSTED")
}

func TestNoColorLeavesOnlyBoldAndReverse(t *testing.T) {
	assert.Regexp(t, "^([^\x1b]|\x1b\\[[017;]+m)*$", sample(withColors(0)))
	assert.NotContains(t, sample(Plain(desktop.Facts{Colors: 256})), "\x1b")
}

func TestJSONIsColoured(t *testing.T) {
	readable := strings.NewReplacer("\x1b[36m", "<name>", "\x1b[32m", "<string>", "\x1b[0m", "</>")
	theme := withColors(16)

	got := theme.ColorJSON(`{"a": "b\": c", "d": [1, "cut`)
	assert.Equal(t, `{<name>"a"</>: <string>"b\": c"</>, <name>"d"</>: [1, <string>"cut</>`, readable.Replace(got))

	wrapped := strings.Join(theme.Render([]Row{JSON(`"a": "123456789"`)}, 10), "\n")
	assert.Equal(t, `<name>"a"</>: <string>"1234</>`+"\n"+`<string>56789"</>`, readable.Replace(wrapped))
}
