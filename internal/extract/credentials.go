package extract

import (
	"fmt"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

const (
	maxNamedVariables = 8
	nameItHint        = "give the Token alone, or name its variable PLANDAY_REFRESH_TOKEN; nothing was sent"
)

// Credentials are what someone gave to be imported.
type Credentials struct {
	ClientID     string // Empty unless a variable holds it.
	RefreshToken string
	IsNamed      bool // The token was in a variable, and not alone.
}

// FindCredentials reads a Token alone, a token response, or a file of settings. Such a file holds other
// services' secrets too, so a token is taken only if it is plainly Planday's.
// The App ID is returned even with an error.
func FindCredentials(input string) (Credentials, error) {
	input = withoutComments(input)
	variables := readVariables(input)
	if len(variables) == 0 {
		return Credentials{RefreshToken: bareToken(input)}, nil
	}

	var found Credentials
	if ids := bestMatches(variables, clientIDRank); len(ids) == 1 {
		found.ClientID = ids[0].value
	}

	tokens := bestMatches(variables, func(key string) int { return tokenRank(key, variables) })
	switch len(tokens) {
	case 0:
		const format = "no variable there is plainly Planday's refresh token (found: %s)"
		return found, diagnose.Usagef(format, listNames(variables)).WithHint(nameItHint)
	case 1:
		found.RefreshToken = tokens[0].value
		found.IsNamed = true
		return found, nil
	default:
		const format = "several variables could be Planday's refresh token: %s"
		return found, diagnose.Usagef(format, listNames(tokens)).WithHint(nameItHint)
	}
}

// tokenLabel matches everything up to the value in "Authorization: Bearer ..." or "token: ...".
var tokenLabel = lazyRegexp(`(?i)^(?:.*\bbearer\s+|.*token["']?\s*[:=]\s*)`)

// LoneToken returns what may be a token in a text that holds no message: alone, after a label, or in a variable.
// It may be any service's, so it is only to be described. FindCredentials finds one to send.
func LoneToken(input string) string {
	input = unwrapText(input)
	for _, v := range readVariables(input) {
		if strings.HasSuffix(v.key(), "TOKEN") && !strings.Contains(v.value, " ") {
			return v.value
		}
	}
	return bareToken(text.Trim(tokenLabel().ReplaceAllString(text.Trim(input), "")))
}

// bareToken joins a token that was wrapped over lines. It returns "" for prose, and for an address, which
// may hold a password.
func bareToken(input string) string {
	for line := range strings.Lines(input) {
		if len(strings.FieldsFunc(line, text.IsBlank)) > 1 || strings.Contains(line, "://") {
			return ""
		}
	}
	return text.JoinWrapped(input)
}

// bestMatches returns the variables of the highest rank above zero, one for each different value.
func bestMatches(variables []variable, rank func(key string) int) []variable {
	var best []variable
	bestRank := 1
	for _, v := range variables {
		r := rank(v.key())
		if r > bestRank {
			best = nil
			bestRank = r
		}
		isRepeat := slices.ContainsFunc(best, func(other variable) bool { return other.value == v.value })
		if r == bestRank && !isRepeat {
			best = append(best, v)
		}
	}
	return best
}

func clientIDRank(key string) int {
	switch {
	case key == "PLANDAYCLIENTID":
		return 3
	case key == "PLANDAYAPPID":
		return 2
	case strings.Contains(key, "PLANDAY") && namesAppID(key):
		return 1
	default:
		return 0
	}
}

// tokenRank says how plainly a variable is Planday's refresh token. Zero is not at all.
func tokenRank(key string, all []variable) int {
	isPlandays := strings.Contains(key, "PLANDAY")
	isShortLived := strings.Contains(key, "ACCESSTOKEN") || strings.Contains(key, "IDTOKEN")
	switch {
	case key == "PLANDAYREFRESHTOKEN":
		return 4
	case isPlandays && strings.Contains(key, "REFRESHTOKEN"):
		return 3
	case key == "REFRESHTOKEN" && !slices.ContainsFunc(all, isOtherServices):
		return 2
	case isPlandays && strings.HasSuffix(key, "TOKEN") && !isShortLived: // Planday's own page says "Token".
		return 1
	case key == "TOKEN" && !slices.ContainsFunc(all, isNeitherTokenNorAppID):
		return 1
	default:
		return 0
	}
}

// isOtherServices reports whether v is an OAuth setting that is not Planday's, whose apps have no client secret.
func isOtherServices(v variable) bool {
	key := v.key()
	if strings.Contains(key, "PLANDAY") || key == "CLIENTID" || key == "REFRESHTOKEN" {
		return false
	}
	isSetting := func(suffix string) bool { return strings.HasSuffix(key, suffix) }
	return slices.ContainsFunc([]string{"CLIENTID", "CLIENTSECRET", "REFRESHTOKEN"}, isSetting)
}

func isNeitherTokenNorAppID(v variable) bool { return v.key() != "TOKEN" && !namesAppID(v.key()) }

func namesAppID(key string) bool {
	return strings.HasSuffix(key, "CLIENTID") || strings.HasSuffix(key, "APPID")
}

// listNames hides a name that looks random, as it may be the first half of a secret.
func listNames(variables []variable) string {
	var names []string
	for _, v := range variables[:min(len(variables), maxNamedVariables)] {
		const maxLength = 60
		names = append(names, text.Safe(text.Truncate(redact.RandomWords(v.name), maxLength)))
	}
	list := strings.Join(names, ", ")
	if unnamed := len(variables) - len(names); unnamed > 0 {
		list += fmt.Sprintf(" and %d more", unnamed)
	}
	return list
}

func withoutComments(input string) string {
	var kept strings.Builder
	for line := range strings.Lines(input) {
		if !strings.HasPrefix(strings.TrimSpace(line), "#") {
			kept.WriteString(line)
		}
	}
	return kept.String()
}
