package steps

import (
	"strings"

	tea "github.com/charmbracelet/bubbletea"
)

// minSecretLength is a little under that of the refresh token in Planday's guide.
const minSecretLength = 20

// isPaste also detects a paste that the terminal did not bracket, because its characters arrive all at once.
func isPaste(msg tea.KeyMsg) bool {
	allAtOnce := msg.Type == tea.KeyRunes && len(msg.Runes) > 1
	return msg.Paste || allAtOnce
}

// withLineFeeds restores a paste's line feeds, which a terminal sends as carriage returns.
func withLineFeeds(pasted string) string {
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(pasted)
}

// mayBeSecret reports whether msg is a paste that is long enough to be a token.
func mayBeSecret(msg tea.KeyMsg) bool { return isPaste(msg) && len(msg.Runes) >= minSecretLength }
