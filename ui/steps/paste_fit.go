package steps

import (
	"net/mail"
	"net/url"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/config"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

// fitsField is the rule for every field that shows its text. Any word of a paste that is as long as a token must be
// the kind of thing that the field is for. What is typed is always taken.
func fitsField(msg tea.KeyMsg, belongs func(word string) bool) bool {
	if !isPaste(msg) {
		return true
	}
	return !slices.ContainsFunc(strings.Fields(string(msg.Runes)), func(word string) bool {
		return len(word) >= minSecretLength && !belongs(word)
	})
}

// refusePaste says why a paste that does not fit its field was not taken.
func refusePaste(wanted string) *diagnose.Error {
	return diagnose.Usagef("that is not %s, and may hold a secret, so it is not shown", wanted)
}

// isRedirectURI is false for a callback, which is the redirect URL with a code.
func isRedirectURI(word string) bool {
	_, err := config.ParseRedirectURI(word)
	return err == nil && redact.Text(word) == word
}

// isScopeList also accepts misspelled names, so that the user can see and correct them.
func isScopeList(word string) bool {
	scopes, err := config.ParseScopes(word)
	return err == nil && !slices.ContainsFunc(scopes, func(scope string) bool {
		isKnown := slices.Contains(planday.ScopeNames(), strings.ToLower(scope))
		return !isKnown && strings.Trim(scope, "abcdefghijklmnopqrstuvwxyz:_") != ""
	})
}

// isSearchTerm accepts a scope, and a call's address or a part of it.
func isSearchTerm(word string) bool {
	word = strings.Trim(word, `"'`)
	path, query, _ := strings.Cut(word, "?")
	findsCall := len(planday.SearchOperations(path)) > 0
	return isScopeList(word) || (findsCall && (query == "" || isQuery(query)))
}

// isCallValue accepts a number, a list of them, a date, a time, a UUID or an email address.
func isCallValue(word string) bool {
	_, notEmail := mail.ParseAddress(word)
	return strings.Trim(word, "0123456789,.:+-TZ") == "" || planday.IsAppID(word) || notEmail == nil
}

// isQuery accepts name=value pairs, each of which would fit a field of its own.
func isQuery(word string) bool {
	values, err := url.ParseQuery(strings.TrimLeft(word, "?&"))
	for name, list := range values {
		for _, value := range list {
			if !isParameter(name, value) {
				return false
			}
		}
	}
	return err == nil
}

func isParameter(name, value string) bool {
	isPadding := strings.Trim(value, "=") == "" // Base64 ends so.
	if isPadding || redact.IsSecretName(name) || !text.IsAlphanumericOr(name, "_.[]") {
		return false
	}
	return !slices.ContainsFunc(strings.Split(value, ","), func(item string) bool {
		return len(item) >= minSecretLength && !isCallValue(item)
	})
}
