package steps

import (
	"strings"

	"github.com/charmbracelet/bubbles/textinput"
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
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
	if mayBeSecret(msg) && !resemblesUUID(pasted) {
		if _, err := config.ParseClientID(pasted, issuer); err != nil {
			return err
		}
	}

	// Another issuer's client ID can be any word, so only a UUID is known to be a whole one.
	if msg.Paste && planday.IsAppID(text.Trim(pasted)) {
		input.Reset()
	}
	*input, _ = input.Update(msg)
	return nil
}

// resemblesUUID is true of an App ID with a slip in it too, which is worth showing so that it can be mended.
func resemblesUUID(s string) bool {
	const minHyphens, maxLength = 3, 50
	if _, err := config.ParseClientID(s, planday.Issuer); err == nil {
		return true
	}
	return strings.Count(s, "-") >= minHyphens && len(text.Trim(s)) <= maxLength
}
