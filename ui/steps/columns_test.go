package steps

import (
	"regexp"
	"testing"

	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
)

func TestTheScopesOfEveryCallLineUp(t *testing.T) {
	upToTheScopes := regexp.MustCompile(`^.+?[A-Z]+ +\S+ +`)
	list := newCallList(testTheme)
	list.granted = []string{"employee:read"}
	list.rebuild()
	require.Len(t, list.entries, len(planday.Operations()))

	for _, f := range []Frame{testFrame(80, 22), testFrame(120, 38)} {
		columns := map[int]bool{}
		for i, entry := range list.entries {
			line := ansi.Strip(list.line(f, entry, i%2 == 0))
			assert.LessOrEqual(t, ansi.StringWidth(line), f.innerWidth(), line)
			columns[ansi.StringWidth(upToTheScopes.FindString(line))] = true
		}
		assert.Len(t, columns, 1)
	}
}

func TestTenResourcesFitTheSmallestUsualWindow(t *testing.T) {
	scopes := NewScopes(testTheme, []string{"employee:read"})
	screen := ansi.Strip(joinLines(scopes.View(testFrame(80, 22))))

	for _, row := range scopes.grid()[:10] {
		assert.Contains(t, screen, " "+row.resource+" ")
	}
	assert.Contains(t, screen, "history")
}
