package snippet

import (
	"cmp"
	"strings"

	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// appIDVariable is the other spelling of clientIDVariable.
const appIDVariable = "PLANDAY_APP_ID"

// Credentials are what a file written by Env holds. One that it lacks is empty.
type Credentials struct {
	ClientID     string
	RefreshToken string
}

// ParseEnv reads any of Env's formats, also from among other variables and comments.
func ParseEnv(doc string) Credentials {
	values := map[string]string{}
	if object, _, err := token.ParseObject(strings.TrimSpace(doc)); err == nil {
		for _, member := range object {
			values[strings.ToUpper(member.Name)] = text.Trim(member.Text())
		}
	} else {
		for line := range strings.Lines(doc) {
			name, value := parseAssignment(line)
			values[name] = value
		}
	}
	return Credentials{
		ClientID:     cmp.Or(values[clientIDVariable], values[appIDVariable]),
		RefreshToken: cmp.Or(values[refreshTokenVariable], values["REFRESH_TOKEN"]),
	}
}

// parseAssignment returns the name in upper case. It leaves the # in that of a line
// that is commented out, so that it matches no variable.
func parseAssignment(line string) (name, value string) {
	name, value, _ = strings.Cut(line, "=")
	name = strings.ToUpper(strings.TrimFunc(name, text.IsBlank))
	for _, prefix := range []string{"EXPORT ", `SET "`, "SET ", "$ENV:"} { // cmd quotes the whole assignment.
		name = strings.TrimPrefix(name, prefix)
	}
	return strings.TrimSpace(name), unquote(strings.TrimFunc(value, text.IsBlank))
}

// unquote undoes the quoting of Env's formats, and drops a comment that follows the value.
func unquote(value string) string {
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
