package steps

import (
	"fmt"
	"strings"
	"testing"
	"time"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/charmbracelet/x/ansi"
	"github.com/stretchr/testify/assert"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/desktop"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/theme"
)

var testTheme = theme.Detect(desktop.Facts{UTF8: true, Colors: 256, Sextants: true})

func testFrame(width, height int) Frame {
	return Frame{Theme: testTheme, Width: width, Height: height, Now: time.Unix(1, 0)}
}

func numberedTab(count int) theme.Tab {
	var rows []theme.Row
	for i := range count {
		rows = append(rows, theme.Paragraph("", fmt.Sprintf("line %d.", i+1)))
	}
	return theme.StaticTab("Lines", rows)
}

func onAPITab(keys ...tea.KeyType) *Result {
	result := NewResult(testTheme, Standing{}, &httpclient.Trace{})
	result.turnTo(result.api)
	for _, key := range keys {
		result.Update(tea.KeyMsg{Type: key})
	}
	return result
}

// everyStep returns one of each screen, with more to show than a small frame holds.
func everyStep() map[string]Step {
	longURL := "https://app.example/" + strings.Repeat("a", 300)

	app := NewApp(testTheme, config.Settings{RedirectURI: longURL}, false)
	connections := NewConnections(testTheme)
	connections.SetSaved(make([]Saved, 30), true)
	app.Update(tea.KeyMsg{Type: tea.KeyUp})

	scopes := NewScopes(testTheme, nil)
	scopes.Update(tea.KeyMsg{Type: tea.KeyEnd})

	createApp := NewCreateApp(testTheme, "https://id.example.com")
	createApp.Present(planday.ScopeNames(), longURL)

	return map[string]Step{
		"create":      createApp,
		"calls":       onAPITab(),
		"values":      onAPITab(tea.KeyDown, tea.KeyEnter),
		"app":         app,
		"connections": connections,
		"token":       NewToken(testTheme, "https://id.example.com"),
		"explain":     NewExplain(testTheme),
		"scopes":      scopes,
		"authorize":   NewAuthorize(testTheme, &flow.Attempt{URL: longURL}, config.Settings{QR: "dense"}, true),
		"exchange":    &Exchange{Title: "Title", Stages: []string{"First", "Second"}},
		"tabs":        NewTabs(testTheme, []theme.Tab{numberedTab(50)}),
		"help":        NewHelp(testTheme, scopes),
	}
}

func TestViewChangesNothing(t *testing.T) {
	for name, step := range everyStep() {
		before := fmt.Sprintf("%#v", step)
		for _, f := range []Frame{testFrame(80, 11), testFrame(120, 38)} {
			first := step.View(f)
			assert.Equal(t, first, step.View(f), name)
		}
		assert.Equal(t, before, fmt.Sprintf("%#v", step), name)
	}
}

func TestViewDrawsTheSameWithoutLayout(t *testing.T) {
	for _, f := range []Frame{testFrame(80, 11), testFrame(120, 38)} {
		for name, step := range everyStep() {
			without := step.View(f)
			assert.Len(t, without, f.Height, name)

			if layouter, ok := step.(Layouter); ok {
				layouter.Layout(f)
			}
			assert.Equal(t, without, step.View(f), name)
		}
	}
}

func TestScrollKeys(t *testing.T) {
	tabs := NewTabs(testTheme, []theme.Tab{numberedTab(50)})
	f := testFrame(80, 15) // Ten lines of text, and the hint.
	tabs.Layout(f)

	presses := []struct {
		key             tea.KeyType
		firstLine, hint string
	}{
		{tea.KeyUp, "line 1.", "↓ 40 more"},
		{tea.KeyDown, "line 2.", "↑ 1 more  ↓ 39 more"},
		{tea.KeyPgDown, "line 11.", "↑ 10 more  ↓ 30 more"},
		{tea.KeyEnd, "line 41.", "↑ 40 more"},
		{tea.KeyDown, "line 41.", "↑ 40 more"},
		{tea.KeyPgUp, "line 32.", "↑ 31 more  ↓ 9 more"},
		{tea.KeyHome, "line 1.", "↓ 40 more"},
	}
	for _, press := range presses {
		tabs.Update(tea.KeyMsg{Type: press.key})
		tabs.Layout(f)

		lines := tabs.View(f)
		assert.Equal(t, press.firstLine, strings.TrimSpace(ansi.Strip(lines[3])), press.key)
		assert.Equal(t, press.hint, strings.TrimSpace(ansi.Strip(lines[13])), press.key)
	}
}

func TestATabIsDrawnOncePerTick(t *testing.T) {
	var draws int
	tabs := NewTabs(testTheme, []theme.Tab{{Draw: func(int, time.Time, bool) theme.Page {
		draws++
		return theme.Page{Copy: "text"}
	}}})
	draws = 0

	f := testFrame(80, 20)
	tabs.Keys()
	tabs.Layout(f)
	tabs.Keys()
	tabs.View(f)

	assert.Equal(t, "text", tabs.Copied())
	assert.Equal(t, 1, draws)
}
