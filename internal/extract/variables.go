package extract

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/ordered"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

// variable is a setting that has a value.
type variable struct {
	name    string // With its section or parents, as in planday.refresh_token.
	value   string
	isLabel bool // It was written as "name: value".
}

// key is the same for PLANDAY_REFRESH_TOKEN, planday.refreshToken and "Planday refresh token".
func (v variable) key() string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToUpper(r)
	}, v.name)
}

// settingLine is a name and a value, after whatever a shell, a Dockerfile, systemd or a YAML list puts before them.
// A name with spaces needs a colon, as in a mail.
var settingLine = lazyRegexp(`(?i)^(?:- )?["']?(?:export |set "?|env |declare -x |environment="?|\$env:)?` +
	`(?:([a-z_][\w.-]*) *= *([^=].*)|([a-z_][\w .-]*):(?: +(.*))?)$`)

// trailingComma is what a JSON file is left with when its last setting is deleted by hand.
var trailingComma = lazyRegexp(`,(\s*[}\]])`)

// readVariables reads JSON only if no line is an assignment, since a dotenv file may have JSON in another
// service's value. It returns nothing of an object that is not whole, since the rest may show whose token it holds.
func readVariables(input string) ([]variable, error) {
	if trimmed := text.Trim(input); strings.Contains(trimmed, "&refresh_token=") && text.IsVisibleASCII(trimmed) {
		return readMembers("", ordered.ParseForm(trimmed)), nil
	}
	variables := readLines(input)
	if slices.ContainsFunc(variables, func(v variable) bool { return !v.isLabel }) {
		return variables, nil
	}

	unwrapped := unwrapText(strings.Trim(input, "\" \n"))
	start := strings.IndexByte(unwrapped, '{')
	if start < 0 || !objectStart().MatchString(unwrapped[start:]) {
		return variables, nil
	}
	if strings.HasSuffix(strings.TrimSpace(unwrapped[:start]), "[") { // A list may hold any number of customers.
		return []variable{{name: "a JSON list"}}, nil
	}
	raw := unwrapped[start : start+objectLength(unwrapped[start:])]
	object, _, err := parseObject(trailingComma().ReplaceAllString(raw, "$1"))
	if err != nil {
		return nil, brokenJSON(object, err)
	}
	return readMembers("", object), nil
}

// brokenJSON says how an object fails, and after which of the members that were whole.
func brokenJSON(whole ordered.Object, err error) error {
	problem := "the JSON is malformed"
	hint := "look there for a missing comma or quote, or give the Token alone; nothing was sent"
	if errors.Is(err, ordered.ErrCut) {
		problem = "the JSON is cut short"
		hint = "copy it again up to its last brace, or give the Token alone; nothing was sent"
	}
	if len(whole) == 0 {
		return diagnose.Usagef("%s in its first field", problem).WithHint(hint)
	}
	last := listNames([]variable{{name: whole[len(whole)-1].Name}})
	return diagnose.Usagef("%s after the field %s", problem, last).WithHint(hint)
}

// unwrapText returns a text without its escapes and margins.
func unwrapText(input string) string {
	unwrapped, _ := join(newSearch(new(redact.Set), len(input)).unwrap(splitLines(input)))
	return unwrapped
}

// parent is a YAML key whose members are the lines that are indented further.
type parent struct {
	name   string
	indent int
}

// readLines names each setting by its INI section and its YAML parents, which say whose it is.
// A later assignment replaces an earlier one, as in a shell. A label does not, since a YAML list or a mail repeats
// it for each customer.
func readLines(input string) []variable {
	var variables []variable
	var parents []parent
	for line := range strings.Lines(input) {
		content := strings.TrimFunc(line, text.IsBlank)
		if strings.HasPrefix(content, "[") && strings.HasSuffix(content, "]") {
			parents = []parent{{name: strings.Trim(content, "[]"), indent: -1}}
			continue
		}
		match := settingLine().FindStringSubmatch(content)
		if match == nil {
			continue
		}

		v := variable{name: match[1] + match[3], value: settingValue(match[2] + match[4]), isLabel: match[3] != ""}
		indent := len(line) - len(strings.TrimLeft(line, " -"))
		parents = slices.DeleteFunc(parents, func(p parent) bool { return p.indent >= indent })
		if len(parents) > 0 {
			v.name = parents[len(parents)-1].name + "." + v.name
		}
		if v.isLabel && match[4] == "" {
			parents = append(parents, parent{name: v.name, indent: indent})
		}

		if !v.isLabel {
			variables = slices.DeleteFunc(variables, func(earlier variable) bool { return earlier.name == v.name })
		}
		if v.value != "" {
			variables = append(variables, v)
		}
	}
	return variables
}

// readMembers names a nested member by its whole path.
func readMembers(prefix string, object ordered.Object) []variable {
	var variables []variable
	for _, member := range object {
		name := prefix + member.Name
		if nested, _, err := ordered.ParseObject(member.Text()); err == nil && !member.IsString() {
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
