package ui_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/desktop"
	"planday-connect/internal/sandbox"
	_ "planday-connect/internal/testkit/seeded"
	"planday-connect/internal/testkit/wizard"
	"planday-connect/internal/token"
)

var (
	anyKey = rapid.SampledFrom(append(strings.Fields(
		"enter enter enter enter esc esc up down left right tab shift+tab pgdown pgup home end backspace ctrl+u ctrl+w ctrl+k delete f1 "+
			"? / + a c d e f i n N o p r s t u v w x y 1 2 3 4 5 6 7 é 日"), " "))
	anyPaste = rapid.SampledFrom([]string{
		"", "q", "shift:read,nonsense", "code=a&state=b", "\x1b[2J\n\x00", "日本語👩‍🍳e\u0301\u202e", sandbox.AppID,
		"looks-like-a-code-but-is-none", strings.Repeat("q", 5000),
	})
	currentStep = regexp.MustCompile(`[›>✗X] (App|Scopes|Authorize|Exchange|Result)`)
)

// The wizard gets random keys, pastes and resizes, while its jobs' reports are held back
// and delivered at random moments, often after the user has left their attempt.
func TestAnyOrderOfEvents(t *testing.T) {
	var abandonedWithResult int
	rapid.Check(t, func(t *rapid.T) {
		rapid.SyncTest(t, func(t *rapid.T) {
			s := setup("shift:read")
			s.Demo, s.Facts = true, desktop.Facts{UTF8: rapid.Bool().Draw(t, "utf8"), Sextants: true}
			d := wizard.Start(s)
			defer d.Stop()
			d.Press("enter", "enter")
			d.Late = true

			// Where the wizard is, as a roomy window would show it.
			where := func() string {
				width, height := d.Width, d.Height
				d.Resize(200, 100)
				defer d.Resize(width, height)
				header, _, _ := strings.Cut(d.Screen(), "\n")
				return append(currentStep.FindStringSubmatch(header), "", "")[1]
			}
			var shown string // The authorize URL of the attempt that is under way.
			var answered bool
			var abandoned []string
			press := func(name string) {
				before := where()
				if d.Press(name); before == "Authorize" && where() == "Scopes" && shown != "" {
					if abandoned, shown = append(abandoned, shown), ""; answered {
						abandonedWithResult++
					}
				}
			}
			deliver := func() bool {
				before := where()
				more := d.Deliver()
				if before == "App" || before == "Scopes" {
					require.Equal(t, before, where(), "a late report moved the screen")
				}
				return more
			}
			t.Repeat(map[string]func(*rapid.T){
				"key":   func(t *rapid.T) { press(anyKey.Draw(t, "key")) },
				"go on": func(t *rapid.T) { press(rapid.SampledFrom([]string{"enter", "esc"}).Draw(t, "key")) },
				"paste": func(t *rapid.T) { d.Paste(anyPaste.Draw(t, "paste")) },
				"resize": func(t *rapid.T) {
					d.Resize(1+(rapid.IntRange(0, 149).Draw(t, "w")+79)%150, 1+(rapid.IntRange(0, 59).Draw(t, "h")+13)%60)
				},
				"wait":    func(t *rapid.T) { d.Wait(time.Duration(rapid.IntRange(0, 400).Draw(t, "seconds")) * time.Second) },
				"deliver": func(*rapid.T) { deliver() },
				"catch up": func(*rapid.T) {
					for deliver() {
					}
				},
				"answer": func(*rapid.T) {
					if address, err := d.Consent(shown, sandbox.Approve); err == nil {
						d.Visit(address)
						answered = true
					}
				},
				"": func(t *rapid.T) {
					require.Empty(t, d.Overflow())
					require.NotContains(t, d.Model.View(), "\x1b[2J")
					if address := d.URL(); address != "" && address != shown {
						require.NotContains(t, abandoned, address)
						shown, answered = address, false
					}
					if where() == "Result" {
						shown = ""
					}
				},
			})
			if nonce := token.Decode(d.Stop().IDToken).Claims.Get("nonce").Text(); nonce != "" {
				require.False(t, slices.ContainsFunc(abandoned, func(address string) bool { return strings.Contains(address, nonce) }),
					"the result of an abandoned attempt was applied")
			}
		})
	})
	assert.Positive(t, abandonedWithResult, "no run got as far as the case that matters")
}
