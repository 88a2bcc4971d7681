package ui_test

import (
	"net/url"
	"strings"
	"testing"
	"testing/synctest"
	"time"
	"unicode/utf16"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/config"
	"planday-connect/internal/desktop"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/wizard"
)

const (
	consolePoll  = 16 * time.Millisecond
	humanPause   = 200 * time.Millisecond
	toScopes     = "\r"
	toAuthorize  = "\r\r\r" // The last one goes on with no API scope.
	fastestTyped = 25 * time.Millisecond
)

var loneCtrl = tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{0}}

// console is a wizard that gets its keys as Bubble Tea sends them on Windows.
type console struct{ *wizard.Driver }

func startConsole(pastesAsKeys bool) console {
	return console{wizard.Start(wizard.Setup{
		Settings: config.Settings{ClientID: sandbox.AppID},
		Facts:    desktop.Facts{UTF8: true, PastesAsKeys: pastesAsKeys},
	})}
}

func onWindows(t *testing.T, test func(t *testing.T, c console)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		c := startConsole(true)
		defer c.Stop()
		test(t, c)
	})
}

// consoleKeys returns the messages for text, from a keyboard on which some characters need AltGr.
func consoleKeys(text string) []tea.KeyMsg {
	var keys []tea.KeyMsg
	for _, unit := range utf16.Encode([]rune(text)) {
		char := rune(unit)
		switch {
		case strings.ContainsRune("\r\n\t", char):
			keys = append(keys, tea.KeyMsg{Type: tea.KeyType(char)})
		case strings.ContainsRune("@$~€", char):
			keys = append(keys, loneCtrl, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{char}, Alt: true})
		default:
			keys = append(keys, tea.KeyMsg{Type: tea.KeyRunes, Runes: []rune{char}})
		}
	}
	return keys
}

// send sends text with a gap after each character.
func (c console) send(text string, gap time.Duration) {
	for _, char := range text {
		for _, key := range consoleKeys(string(char)) {
			c.Send(key)
		}
		c.pass(gap)
	}
}

// pass lets time go by in small steps, so that timers are heard of when they fire.
func (c console) pass(duration time.Duration) {
	const step = 5 * time.Millisecond
	for ; duration > 0; duration -= step {
		c.Wait(min(duration, step))
	}
}

func (c console) typeSlowly(text string) { c.send(text, humanPause) }

func (c console) paste(text string) {
	c.Send(loneCtrl)
	c.send(text, 0)
	c.pass(humanPause)
}

func (c console) requested(t *testing.T, parameter string) string {
	address, err := url.Parse(c.URL())
	require.NoError(t, err)
	return address.Query().Get(parameter)
}

func TestOnWindowsPastedScopesTriggerNoKey(t *testing.T) {
	t.Parallel()
	for _, gap := range []time.Duration{0, time.Millisecond, consolePoll} {
		onWindows(t, func(t *testing.T, c console) {
			c.typeSlowly(toScopes)
			c.send("absence:read shift:read\tpay:read\r\n", gap)
			c.pass(humanPause)
			assert.Empty(t, c.URL(), "the line's end is not enter")
			c.typeSlowly("\r")
			assert.Equal(t, "openid offline_access absence:read shift:read pay:read", c.requested(t, "scope"))
		})
	}
}

func TestOnWindowsAPasteMayPause(t *testing.T) {
	t.Parallel()
	onWindows(t, func(t *testing.T, c console) {
		c.typeSlowly(toScopes)
		c.send("a", 2*consolePoll)
		c.send("bsence:rea", 0)
		c.pass(4 * consolePoll)
		c.paste("d")
		c.typeSlowly("\r")
		assert.Equal(t, "openid offline_access absence:read", c.requested(t, "scope"))
	})
}

func TestOnWindowsAPastedRedirectURLReplacesTheDefault(t *testing.T) {
	t.Parallel()
	const redirect = "http://localhost:9000/~me/@back"
	for _, gap := range []time.Duration{0, consolePoll} {
		onWindows(t, func(t *testing.T, c console) {
			c.typeSlowly("\t")
			c.send(redirect, gap)
			c.pass(humanPause)
			c.typeSlowly(toAuthorize)
			assert.Equal(t, redirect, c.requested(t, "redirect_uri"))
		})
	}
}

func TestOnWindowsAPastedCallbackSignsIn(t *testing.T) {
	t.Parallel()
	onWindows(t, func(t *testing.T, c console) {
		c.typeSlowly(toAuthorize)
		callback, err := c.Consent(c.URL(), sandbox.Approve)
		require.NoError(t, err)
		c.paste(callback + "\r")
		assert.Contains(t, c.Screen(), "Connected to Sample Cafe")
		assert.Empty(t, c.Copies)
	})
}

func TestOnWindowsAKeyComesAfterTheCharactersBeforeIt(t *testing.T) {
	t.Parallel()
	onWindows(t, func(t *testing.T, c console) {
		c.typeSlowly("\t")
		c.send("http://localhost:9000/abX", 0)
		c.Press("backspace", "c", "left", "-")
		c.pass(humanPause)
		c.Send(tea.KeyMsg{Type: tea.KeyCtrlAt, Alt: true})
		c.pass(humanPause)
		c.typeSlowly(toAuthorize)
		assert.Equal(t, "http://localhost:9000/ab-@c", c.requested(t, "redirect_uri"))

		c.send("abc", 0)
		c.Press("ctrl+c")
		assert.True(t, c.Quit, "it does not wait")
	})
}

func TestOnWindowsAHeldKeyActsWhileItIsHeld(t *testing.T) {
	t.Parallel()
	for _, gap := range []time.Duration{0, consolePoll, 33 * time.Millisecond} {
		onWindows(t, func(t *testing.T, c console) {
			c.typeSlowly(toScopes)
			before := c.Screen()
			c.send("jjjjjj", gap)
			if gap > 0 {
				assert.NotEqual(t, before, c.Screen())
			}
			c.pass(humanPause)
			c.typeSlowly("kkkkkk")
			assert.Equal(t, before, c.Screen())
		})
	}
}

// screenAfter returns what a wizard shows once it has been given input, and whether it has quit.
func screenAfter(t *testing.T, pastesAsKeys bool, input func(console)) (screen string, quit bool) {
	synctest.Test(t, func(*testing.T) {
		c := startConsole(pastesAsKeys)
		defer c.Stop()
		input(c)
		screen = c.Screen()
		quit = c.Quit
	})
	return screen, quit
}

func TestOnWindowsAPasteDoesWhatItDoesElsewhere(t *testing.T) {
	t.Parallel()
	places := []string{"", "\t", "\t\t", toScopes, toScopes + "/", toScopes + "+", toScopes + "?", toAuthorize}
	rapid.Check(t, func(r *rapid.T) {
		place := rapid.SampledFrom(places).Draw(r, "place")
		text := rapid.StringMatching("[aq\r][nx ][a-z:/?+ \t\r\n@$€æ😀]{0,12}").Draw(r, "text")

		want, _ := screenAfter(t, false, func(c console) {
			c.typeSlowly(place)
			c.Paste(text)
			c.pass(humanPause)
		})
		got, quit := screenAfter(t, true, func(c console) {
			c.typeSlowly(place)
			c.paste(text)
		})
		assert.Equal(r, want, got)
		assert.False(r, quit)
	})
}

func TestOnWindowsQuickTypingDoesWhatItDoesElsewhere(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(r *rapid.T) {
		keys := rapid.StringMatching("[hjklxan /+e\t]{1,10}").Draw(r, "keys")
		gap := time.Duration(rapid.Int64Range(int64(fastestTyped), int64(3*fastestTyped)).Draw(r, "gap"))
		input := func(c console) {
			c.send(toScopes+keys, gap)
			c.pass(humanPause)
		}
		want, _ := screenAfter(t, false, input)
		got, _ := screenAfter(t, true, input)
		assert.Equal(r, want, got)
	})
}

func TestALoneModifierIsIgnoredOnEverySystem(t *testing.T) {
	t.Parallel()
	for _, pastesAsKeys := range []bool{false, true} {
		for _, place := range []string{"", toScopes + "/", toAuthorize + "p", toAuthorize + "u"} {
			want, _ := screenAfter(t, pastesAsKeys, func(c console) {
				c.typeSlowly(place)
				c.pass(humanPause)
			})
			got, _ := screenAfter(t, pastesAsKeys, func(c console) {
				c.typeSlowly(place)
				c.Send(loneCtrl)
				c.pass(humanPause)
			})
			assert.Equal(t, want, got, "%q", place)
		}
	}
}
