package steps

import (
	"strings"
	"unicode"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

const (
	appIDPlaceholder = "Paste or type it here"
	appIDHint        = "Shown beside the app on the API Access page."
)

// editAppID applies a key to an App ID field. It refuses a paste that may be a secret, rather than show it.
func editAppID(input *textinput.Model, msg tea.KeyMsg, issuer string) error {
	pasted := string(msg.Runes)
	// Another issuer's client ID can be any word, so only a UUID is known to be a whole one.
	if appID, err := config.ParseClientID(pasted, planday.Issuer); err == nil && isPaste(msg) {
		input.SetValue(appID) // Without whatever was copied along.
		input.CursorEnd()
		return nil
	}
	if mayBeTokenNotAppID(msg) {
		return pastedAppIDError(pasted, issuer)
	}
	*input, _ = input.Update(msg)
	return nil
}

// mayBeTokenNotAppID reports whether msg is a paste that an App ID field refuses.
// Another issuer's client ID may be as long as a token, and then has to be typed or configured.
func mayBeTokenNotAppID(msg tea.KeyMsg) bool {
	_, err := config.ParseClientID(string(msg.Runes), planday.Issuer)
	return err != nil && !fitsField(msg, resemblesUUID)
}

func pastedAppIDError(pasted, issuer string) error {
	if _, err := config.ParseClientID(pasted, issuer); err != nil {
		return err
	}
	return diagnose.Usagef("that looks like the Token, so it is not shown").
		WithHint("if it is this server's client ID, type it or pass --client-id")
}

// resemblesUUID accepts an App ID with a typo, which should be shown so that the user can correct it.
func resemblesUUID(word string) bool {
	const minHyphens, maxTypos = 3, 2
	var typos int
	for _, r := range text.Trim(word) {
		if r != '-' && !unicode.Is(unicode.ASCII_Hex_Digit, r) {
			typos++
		}
	}
	return strings.Count(word, "-") >= minHyphens && typos <= maxTypos
}
