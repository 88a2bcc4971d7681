package ui_test

import (
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/desktop"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/store"
	"planday-connect/internal/testkit"
	_ "planday-connect/internal/testkit/seeded"
	"planday-connect/internal/testkit/wizard"
	"planday-connect/internal/token"
)

var (
	anyKey = rapid.SampledFrom([]string{
		"enter", "enter", "enter", "enter", "esc", "esc", // More often, so that a run gets somewhere.
		"up", "down", "left", "right", "tab", "shift+tab", "pgdown", "pgup", "home", "end",
		"backspace", "ctrl+u", "ctrl+w", "ctrl+k", "delete", "f1", " ", "?", "/", "+",
		"a", "c", "C", "d", "e", "f", "i", "m", "n", "N", "o", "p", "r", "s", "t", "u", "v", "w", "x", "y",
		"I", "M", "0", "1", "2", "3", "4", "5", "6", "7", "8", "ctrl+s", "ctrl+x", "ctrl+y", "ctrl+j", "é", "日",
	})
	anyPaste = rapid.SampledFrom([]string{
		"", "q", "shift:read,nonsense", "code=a&state=b", "\x1b[2J\n\x00", "日本語👩‍🍳e\u0301\u202e", sandbox.AppID,
		"looks-like-a-code-but-is-none", strings.Repeat("q", 5000),
	})
	currentStep = regexp.MustCompile(
		`(?:[›>✗X]|connect  ) (App|Scopes|New app|Authorize|Exchange|Token|Result|Explain|Connections)`)
)

// randomUser acts on a wizard, and remembers which attempts it has walked away from.
type randomUser struct {
	*wizard.Driver
	attempt   string // The authorize URL of the attempt that is under way.
	abandoned []string
}

// phase returns where the wizard is, as a roomy window would show it, or "" if there is no header.
func (u *randomUser) phase() string {
	if phase := u.phaseInHeader(); phase != "" {
		return phase
	}
	defer u.Resize(u.Width, u.Height)
	u.Resize(200, 100)
	return u.phaseInHeader()
}

func (u *randomUser) phaseInHeader() string {
	header, _, _ := strings.Cut(u.Screen(), "\n")
	match := currentStep.FindStringSubmatch(header)
	if match == nil {
		return ""
	}
	return match[1]
}

func (u *randomUser) press(name string) {
	before := u.phase()
	u.Press(name)

	after := u.phase()
	wentBack := before == "Authorize" && (after == "Scopes" || after == "App")
	if !wentBack || u.attempt == "" {
		return
	}
	u.abandoned = append(u.abandoned, u.attempt)
	u.attempt = ""
}

// resize counts from the smallest window that works, since rapid favours small numbers.
func (u *randomUser) resize(t *rapid.T) {
	const maxWidth, maxHeight = 150, 60
	width := 80 + rapid.IntRange(0, maxWidth-1).Draw(t, "width")
	if width > maxWidth {
		width -= maxWidth
	}
	height := 14 + rapid.IntRange(0, maxHeight-1).Draw(t, "height")
	if height > maxHeight {
		height -= maxHeight
	}
	u.Resize(width, height)
}

func (u *randomUser) wait(t *rapid.T) {
	seconds := rapid.IntRange(0, 400).Draw(t, "seconds")
	u.Wait(time.Duration(seconds) * time.Second)
}

func (u *randomUser) deliverOne(t *rapid.T) bool {
	before := u.phase()
	delivered := u.Deliver()
	if before == "App" || before == "Scopes" {
		require.Equal(t, before, u.phase(), "a late message moved the screen")
	}
	return delivered
}

func (u *randomUser) deliverAll(t *rapid.T) {
	for {
		if !u.deliverOne(t) {
			return
		}
	}
}

func (u *randomUser) answer(*rapid.T) {
	callback, err := u.Consent(u.attempt, sandbox.Approve)
	if err != nil { // No attempt is under way.
		return
	}
	u.Visit(callback)
}

// abandonAnswered leaves an attempt after the browser has come back to it, which random keys seldom do.
func (u *randomUser) abandonAnswered(t *rapid.T) {
	u.check(t)
	u.answer(t)
	u.press("esc")
	require.Len(t, u.abandoned, 1)
}

func (u *randomUser) checkFooter(t *rapid.T) {
	if u.phaseInHeader() != "" { // A full-screen QR code has neither.
		require.Regexp(t, `\besc .*help$`, footer(u.Driver))
	}
}

// check runs after every action.
func (u *randomUser) check(t *rapid.T) {
	require.Empty(t, u.Overflow())
	require.NotContains(t, u.View(), "\x1b[2J")
	u.checkFooter(t)
	require.Empty(t, strings.Join(u.NormalScreen, ""), "a frame was drawn into the scrollback")

	address := u.URL()
	if address != "" && address != u.attempt {
		require.NotContains(t, u.abandoned, address)
		u.attempt = address
	}
	if u.phase() == "Result" {
		u.attempt = ""
	}
}

// The wizard gets random keys, pastes and resizes, while its jobs' messages are held back
// and delivered at random moments, often after the user has left their attempt.
func TestAnyOrderOfEvents(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		rapid.SyncTest(t, func(t *rapid.T) {
			s := setup("shift:read")
			s.Demo = true
			s.LocalIPs = []string{homeIP, officeIP}
			s.Facts = desktop.Facts{UTF8: rapid.Bool().Draw(t, "utf8"), Sextants: true}
			u := &randomUser{Driver: wizard.Start(s)}
			defer u.Stop()
			u.Press("enter", "enter")
			u.ManualDelivery = true
			if rapid.Bool().Draw(t, "abandon at once") {
				u.abandonAnswered(t)
			}

			t.Repeat(map[string]func(*rapid.T){
				"key":      func(t *rapid.T) { u.press(anyKey.Draw(t, "key")) },
				"go on":    func(t *rapid.T) { u.press(rapid.SampledFrom([]string{"enter", "esc"}).Draw(t, "key")) },
				"paste":    func(t *rapid.T) { u.Paste(anyPaste.Draw(t, "paste")) },
				"resize":   u.resize,
				"wait":     u.wait,
				"deliver":  func(t *rapid.T) { u.deliverOne(t) },
				"catch up": u.deliverAll,
				"answer":   u.answer,
				"":         u.check,
			})

			nonce := token.Decode(u.Stop().IDToken).Claims.Get("nonce").Text()
			if nonce == "" {
				return
			}
			for _, address := range u.abandoned {
				require.NotContains(t, address, nonce, "the result of an abandoned attempt was applied")
			}
		})
	})
}

// The Authorize screen gets its own keys in any order, at any size, with or without a mistake to show.
func TestAnyOrderOfKeysOnTheAuthorizeScreen(t *testing.T) {
	t.Parallel()
	keys := rapid.SampledFrom([]string{"m", "m", "M", "f", "d", "e", "r", "p", "c", "down", "enter", "esc"})
	apps := rapid.SampledFrom([]sandbox.App{
		{},
		{ClientID: "another"},
		{RedirectURI: "http://localhost:8765/callback/"},
		{Scopes: []string{"skill:read"}},
	})

	rapid.Check(t, func(t *rapid.T) {
		rapid.SyncTest(t, func(t *rapid.T) {
			s := setup()
			s.Demo = rapid.Bool().Draw(t, "demo")
			s.Facts.Sextants = rapid.Bool().Draw(t, "sextants")
			s.Sandbox.App = apps.Draw(t, "app")
			s.LocalIPs = []string{homeIP, officeIP}[:rapid.IntRange(0, 2).Draw(t, "addresses")]
			u := &randomUser{Driver: wizard.Start(s)}
			defer u.Stop()
			u.Press("enter", "enter")

			var asked bool
			for _, name := range rapid.SliceOfN(keys, 1, 8).Draw(t, "keys") {
				u.Press(name)
				asked = asked || name == "m"
				if rapid.Bool().Draw(t, "resize") {
					u.resize(t)
				}

				require.Empty(t, u.Overflow())
				if tooSmall := u.Width < 80 || u.Height < 14; !tooSmall && !showsCode(u.Driver) {
					require.Regexp(t, ` help$`, footer(u.Driver), "a dead end")
				}
				if !asked {
					require.Empty(t, u.BeyondLoopback())
				}
			}
			if showsCode(u.Driver) {
				require.Regexp(t, `^http`, scan(t, u.Driver))
			}
		})
	})
}

// The wizard gets random keys and pastes on its other ways in, where what is pasted is secret.
func TestAnyOrderOfEventsOnTheOtherWaysIn(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	rapid.Check(t, func(t *rapid.T) {
		rapid.SyncTest(t, func(t *rapid.T) {
			require.NoError(t, os.RemoveAll(dir))
			s := setup()
			s.Facts.UTF8 = rapid.Bool().Draw(t, "utf8")
			s.Store = &store.Store{Dir: dir, Keyring: &testkit.Keyring{}}
			wizard.SaveEveryState(s.Store)
			u := &randomUser{Driver: wizard.Start(s)}
			defer u.Stop()

			tokens := u.IssueTokens()
			secrets := rapid.SampledFrom([]string{tokens.RefreshToken, tokens.Body, envFile(tokens.RefreshToken)})
			ways := map[string][]string{
				"Token": toToken, "Scopes": toNoApp, "Explain": toExplain, "Connections": {"esc"},
			}
			start := rapid.SampledFrom(slices.Sorted(maps.Keys(ways))).Draw(t, "way in")
			u.Press(ways[start]...)
			require.Equal(t, start, u.phase())
			u.ManualDelivery = rapid.Bool().Draw(t, "held back")

			notReveal := anyKey.Filter(func(name string) bool { return name != "v" })
			t.Repeat(map[string]func(*rapid.T){
				"key":   func(t *rapid.T) { u.Press(notReveal.Draw(t, "key")) },
				"paste": func(t *rapid.T) { u.Paste(anyPaste.Draw(t, "paste")) },
				"paste a secret": func(t *rapid.T) {
					if phase := u.phase(); phase != "Token" && phase != "Explain" {
						t.Skip("the other screens' fields are not for secrets")
					}
					u.Paste(secrets.Draw(t, "secret"))
				},
				"go on":   func(*rapid.T) { u.Press("enter") },
				"remove":  func(*rapid.T) { u.Press("ctrl+x", "y") },
				"resize":  u.resize,
				"wait":    func(*rapid.T) { u.Wait(time.Second) },
				"deliver": func(*rapid.T) { u.Deliver() },
				"": func(t *rapid.T) {
					require.Empty(t, u.Overflow())
					require.NotContains(t, u.View(), "\x1b[2J")
					require.NotContains(t, u.Screen(), tokens.RefreshToken[20:40])
					u.checkFooter(t)
				},
			})
		})
	})
}
