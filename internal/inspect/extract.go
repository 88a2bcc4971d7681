package inspect

import (
	"strings"

	"planday-connect/internal/peel"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// tokenLabel matches everything up to the value in "Authorization: Bearer ..." or "token: ...".
var tokenLabel = lazyRegexp(`(?i)^(?:.*\bbearer\s+|.*token["']?\s*[:=]\s*)`)

// ExtractToken returns the token in what someone copied: alone, quoted, wrapped, after a
// label, or as the named field of a JSON document or a dotenv file.
func ExtractToken(s, field string) string {
	if object, ok := peel.FirstObject(s); ok {
		return jsonValue(object, field)
	}
	if value, ok := dotenvValue(s, field); ok {
		return value
	}
	return bareToken(s)
}

// jsonValue returns the first value whose name ends in field, as PLANDAY_REFRESH_TOKEN does in refresh_token.
func jsonValue(object token.Object, field string) string {
	for _, member := range object {
		if strings.HasSuffix(strings.ToLower(member.Name), field) {
			return member.Text()
		}
	}
	return ""
}

// dotenvValue returns the value of the first NAME=value line whose name holds field.
func dotenvValue(s, field string) (string, bool) {
	for line := range strings.SplitSeq(s, "\n") {
		name, value, ok := strings.Cut(line, "=")
		if ok && strings.Contains(strings.ToLower(name), field) {
			return text.Trim(value), true
		}
	}
	return "", false
}

// bareToken returns s without its label and wrapping, or "" if what is left is prose.
func bareToken(s string) string {
	unlabelled := tokenLabel().ReplaceAllString(text.Trim(s), "")
	value := text.Trim(unlabelled)
	for line := range strings.SplitSeq(value, "\n") {
		words := strings.FieldsFunc(line, text.IsBlank)
		if len(words) > 1 {
			return ""
		}
	}
	return text.JoinWrapped(value)
}
