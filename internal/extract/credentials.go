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
	nameItHint        = "give the Token alone, or on a line as PLANDAY_REFRESH_TOKEN=TOKEN; nothing was sent"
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
	variables, err := readVariables(input)
	if err != nil {
		return Credentials{}, err
	}
	if len(variables) == 0 {
		return Credentials{RefreshToken: bareRefreshToken(input)}, nil
	}

	var found Credentials
	if ids := firstMatches(variables, clientIDRules); len(ids) == 1 {
		found.ClientID = ids[0].value
	}

	candidates := slices.DeleteFunc(slices.Clone(variables), variable.isReference)
	tokens := firstMatches(candidates, tokenRules(variables))
	switch len(tokens) {
	case 0:
		const format = "no variable there clearly holds Planday's refresh token (found: %s)"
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
	variables, _ := readVariables(input) // Broken JSON holds none.
	for _, v := range variables {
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

// bareRefreshToken refuses a file whose lines have fields, such as a CSV file, .pgpass or an unfilled template.
func bareRefreshToken(input string) string {
	found := bareToken(strings.TrimPrefix(text.Trim(input), "Bearer "))
	withoutPadding := strings.TrimRight(found, "=")
	if strings.ContainsAny(withoutPadding, ":,;=@") || strings.HasSuffix(withoutPadding, "_TOKEN") {
		return ""
	}
	return found
}

// rule says whether a variable holds what is looked for.
type rule func(variable) bool

// firstMatches returns what the first rule that matches anything does, with one variable for each different value.
func firstMatches(variables []variable, rules []rule) []variable {
	for _, matches := range rules {
		var found []variable
		for _, v := range variables {
			isRepeat := slices.ContainsFunc(found, func(other variable) bool { return other.value == v.value })
			if matches(v) && !isRepeat {
				found = append(found, v)
			}
		}
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

var clientIDRules = []rule{
	func(v variable) bool { return v.key() == "PLANDAYCLIENTID" },
	func(v variable) bool { return v.key() == "PLANDAYAPPID" },
	func(v variable) bool { return v.isPlandays() && v.endsWith("CLIENTID", "APPID") },
}

// tokenRules say which names plainly stand for Planday's refresh token in a file, the plainest first.
func tokenRules(file []variable) []rule {
	hasOtherService := slices.ContainsFunc(file, variable.isOtherServices)
	// Planday's own page says "App ID" and "Token", and so does a customer's mail.
	isMail := !slices.ContainsFunc(file, func(v variable) bool {
		return !v.isLabel || (v.key() != "TOKEN" && v.key() != "APPID")
	})
	return []rule{
		func(v variable) bool { return v.key() == "PLANDAYREFRESHTOKEN" },
		func(v variable) bool { return v.isPlandays() && strings.Contains(v.key(), "REFRESHTOKEN") },
		func(v variable) bool { return v.endsWith("PLANDAYTOKEN", "PLANDAYAPITOKEN") },
		func(v variable) bool { return v.key() == "REFRESHTOKEN" && !hasOtherService },
		func(v variable) bool { return v.key() == "TOKEN" && isMail },
	}
}

func (v variable) isPlandays() bool { return strings.Contains(v.key(), "PLANDAY") }

func (v variable) endsWith(keys ...string) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return strings.HasSuffix(v.key(), key) })
}

// isReference reports whether the variable says where a token is, rather than holding it.
func (v variable) isReference() bool {
	return v.endsWith("URL", "URI", "FILE", "PATH") || strings.HasPrefix(v.value, "${")
}

// isOtherServices reports whether v is an OAuth setting that is not Planday's, whose apps have no client secret.
func (v variable) isOtherServices() bool {
	if v.isPlandays() || v.key() == "CLIENTID" || v.key() == "REFRESHTOKEN" {
		return false
	}
	isOtherAddress := v.endsWith("TOKENURI", "TOKENURL") && !strings.Contains(v.value, "/connect/token")
	return isOtherAddress || v.endsWith("CLIENTID", "CLIENTSECRET", "REFRESHTOKEN")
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
		if content := strings.TrimSpace(line); !strings.HasPrefix(content, "#") && !strings.HasPrefix(content, "// ") {
			kept.WriteString(line)
		}
	}
	return kept.String()
}
