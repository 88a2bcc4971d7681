package snippet

import (
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// Formats lists what Env can write.
var Formats = []string{"dotenv", "sh", "powershell", "json"}

// Env returns the two values that a deployment needs, quoted so that they stay values.
func Env(format, clientID, refreshToken string) (string, error) {
	const idName, tokenName = "PLANDAY_CLIENT_ID", "PLANDAY_REFRESH_TOKEN"
	var line func(name, value string) string
	switch format {
	case "json":
		return text.JSON(map[string]string{idName: clientID, tokenName: refreshToken})
	case "dotenv":
		line = func(name, value string) string { return name + "=" + dotenv(value) }
	case "sh":
		line = func(name, value string) string { return "export " + name + "=" + text.ShellQuote(value) }
	case "powershell": // It takes curly quotes for straight ones.
		doubled := strings.NewReplacer("'", "''", "\u2018", "\u2018\u2018", "\u2019", "\u2019\u2019", "\u201a", "\u201a\u201a", "\u201b", "\u201b\u201b")
		line = func(name, value string) string { return "$env:" + name + " = '" + doubled.Replace(value) + "'" }
	default:
		return "", diagnose.Usagef("%s is not a format", text.Quote(format)).WithHint("choose one of " + strings.Join(Formats, ", "))
	}
	if text.Safe(refreshToken) != refreshToken {
		return "", diagnose.Newf(diagnose.BadReply, "the refresh token holds control characters, which %s cannot carry safely", format).WithHint("use --format json")
	}
	return line(idName, clientID) + "\n" + line(tokenName, refreshToken) + "\n", nil
}

// dotenv quotes only when it must, because docker's --env-file keeps the quotes.
func dotenv(value string) string {
	switch {
	case text.IsAlphanumericOr(value, "-_./:+="):
		return value
	case !strings.ContainsAny(value, `'\`):
		return "'" + value + "'"
	}
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "$", `\$`, "`", "\\`").Replace(value) + `"`
}
