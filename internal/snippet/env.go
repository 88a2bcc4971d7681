package snippet

import (
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

const (
	clientIDVariable     = "PLANDAY_CLIENT_ID"
	refreshTokenVariable = "PLANDAY_REFRESH_TOKEN"
)

// Formats lists what Env can write.
var Formats = []string{"dotenv", "sh", "powershell", "json"}

// CheckFormat returns an error unless format is one of Formats.
func CheckFormat(format string) error {
	if slices.Contains(Formats, format) {
		return nil
	}
	return diagnose.Usagef("%s is not a format", text.Quote(format)).
		WithHint("choose one of " + strings.Join(Formats, ", "))
}

// Env returns the two values that a deployment needs, quoted so that they stay values.
func Env(format, clientID, refreshToken string) (string, error) {
	if err := CheckFormat(format); err != nil {
		return "", err
	}
	if format == "json" {
		return text.JSON(map[string]string{clientIDVariable: clientID, refreshTokenVariable: refreshToken})
	}
	if text.Safe(refreshToken) != refreshToken {
		const message = "the refresh token holds control characters, which %s cannot carry safely"
		return "", diagnose.Newf(diagnose.BadReply, message, format).WithHint("use --format json")
	}
	return assignment(format, clientIDVariable, clientID) + assignment(format, refreshTokenVariable, refreshToken), nil
}

// assignment returns the line that sets one variable.
func assignment(format, name, value string) string {
	switch format {
	case "sh":
		return "export " + name + "=" + text.ShellQuote(value) + "\n"
	case "powershell":
		return "$env:" + name + " = " + quotePowerShell(value) + "\n"
	default:
		return name + "=" + quoteDotenv(value) + "\n"
	}
}

// quotePowerShell doubles curly quotes too, because PowerShell takes them for straight ones.
func quotePowerShell(value string) string {
	for _, quote := range []string{"'", "\u2018", "\u2019", "\u201a", "\u201b"} {
		value = strings.ReplaceAll(value, quote, quote+quote)
	}
	return "'" + value + "'"
}

// quoteDotenv quotes only when it must, because docker's --env-file keeps the quotes.
func quoteDotenv(value string) string {
	if text.IsAlphanumericOr(value, "-_./:+=") {
		return value
	}
	if !strings.ContainsAny(value, `'\`) {
		return "'" + value + "'"
	}
	escaper := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "$", `\$`, "`", "\\`")
	return `"` + escaper.Replace(value) + `"`
}
