package steps

import (
	"regexp"
	"strings"
	"sync"

	tea "github.com/charmbracelet/bubbletea"
)

// minSecretLength is a little under that of the refresh token in Planday's guide.
const minSecretLength = 20

var base64URLRun = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\w-]+`) })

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

// looksLikeToken tells a token from a scope or an address, which can be as long but has a colon or a slash.
func looksLikeToken(word string) bool {
	if strings.ContainsAny(word, ":/") {
		return false
	}
	for _, run := range base64URLRun().FindAllString(word, -1) {
		if len(run) >= minSecretLength {
			return true
		}
	}
	return false
}
