package extract

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// variable is a setting that has a value.
type variable struct{ name, value string }

// key is the same for PLANDAY_REFRESH_TOKEN, planday.refreshToken and "Planday refresh token".
func (v variable) key() string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, v.name)
}

// readVariables tries assignments before JSON, since a dotenv file may have JSON in another service's value.
func readVariables(input string) []variable {
	// As in a dotenv file, a Compose file, sh, cmd and PowerShell. An equals sign at the end is a token's padding.
	assignment := regexp.MustCompile(`(?i)^(?:- |export |set "?|\$env:)?([a-z_][\w.-]*) *= *([^=].*)$`)
	if variables := readLines(input, assignment); len(variables) > 0 {
		return variables
	}
	unwrapped := unwrapText(strings.Trim(input, "\" \n"))
	if start := strings.IndexByte(unwrapped, '{'); start >= 0 && objectStart().MatchString(unwrapped[start:]) {
		return readMembers("", firstObject(unwrapped[start:]))
	}
	labelled := regexp.MustCompile(`(?i)^([a-z_][\w .-]*): +(.+)$`)
	return readLines(input, labelled)
}

// firstObject returns nothing of an object that is not whole, since the rest may show whose token it holds.
func firstObject(input string) token.Object {
	object, _, err := parseObject(input[:objectLength(input)])
	if err != nil {
		return nil
	}
	return object
}

// unwrapText returns a text without its escapes and margins.
func unwrapText(input string) string {
	unwrapped, _ := join(newSearch(new(redact.Set), len(input)).unwrap(splitLines(input)))
	return unwrapped
}

// readLines lets a later line replace an earlier one of the same name, as shells do.
func readLines(input string, pattern *regexp.Regexp) []variable {
	var variables []variable
	for line := range strings.Lines(input) {
		match := pattern.FindStringSubmatch(strings.TrimFunc(line, text.IsBlank))
		if match == nil {
			continue
		}
		v := variable{name: match[1], value: settingValue(match[2])}
		variables = slices.DeleteFunc(variables, func(earlier variable) bool { return earlier.name == v.name })
		if v.value != "" {
			variables = append(variables, v)
		}
	}
	return variables
}

// readMembers names a nested member by its whole path.
func readMembers(prefix string, object token.Object) []variable {
	var variables []variable
	for _, member := range object {
		name := prefix + member.Name
		if nested, _, err := token.ParseObject(member.Text()); err == nil && !member.IsString() {
			variables = append(variables, readMembers(name+".", nested)...)
		} else if value := text.Trim(member.Text()); value != "" {
			variables = append(variables, variable{name: name, value: value})
		}
	}
	return variables
}

// settingValue undoes the quoting of the formats that env writes, and drops a comment that follows the value.
func settingValue(value string) string {
	switch {
	case strings.HasPrefix(value, "'"):
		// A shell writes a quote inside quotes in the first way, and PowerShell in the second.
		return readQuoted(value[1:], '\'', map[string]string{`'\''`: "'", "''": "'"})
	case strings.HasPrefix(value, `"`):
		return readQuoted(value[1:], '"', map[string]string{`\\`: `\`, `\"`: `"`, `\$`: "$", "\\`": "`"})
	default:
		value, _, _ = strings.Cut(value, " #")
		return text.Trim(value)
	}
}

// readQuoted returns what comes before the closing quote, with each escape replaced by what it stands for.
func readQuoted(rest string, quote byte, escapes map[string]string) string {
	var value strings.Builder
	for rest != "" {
		if escape, found := findPrefix(rest, escapes); found {
			value.WriteString(escapes[escape])
			rest = rest[len(escape):]
			continue
		}
		if rest[0] == quote {
			break
		}
		value.WriteByte(rest[0])
		rest = rest[1:]
	}
	return value.String()
}

func findPrefix(s string, prefixes map[string]string) (string, bool) {
	for prefix := range prefixes {
		if strings.HasPrefix(s, prefix) {
			return prefix, true
		}
	}
	return "", false
}
