package config

import (
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// parsePrompt takes the values of OpenID Connect Core, section 3.1.2.1, separated by spaces or commas.
func parsePrompt(raw string) (string, error) {
	known := []string{"login", "consent", "select_account", "none"}
	values := strings.Fields(strings.ReplaceAll(raw, ",", " "))
	for _, value := range values {
		if !slices.Contains(known, value) {
			return "", diagnose.Usagef("%s is not a prompt that OpenID Connect defines", text.Quote(value)).
				WithHint("set --prompt to login, consent, select_account or none")
		}
	}
	if len(values) > 1 && slices.Contains(values, "none") {
		return "", diagnose.Usagef("--prompt none forbids every page, so it cannot be combined with another value").
			WithHint("give none alone, or leave it out")
	}
	return strings.Join(values, " "), nil
}
