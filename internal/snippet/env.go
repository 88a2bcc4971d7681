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
	if err := checkValue(format, "App ID", clientID); err != nil {
		return "", err
	}
	if err := checkValue(format, "refresh token", refreshToken); err != nil {
		return "", err
	}
	return assignment(format, clientIDVariable, clientID) + assignment(format, refreshTokenVariable, refreshToken), nil
}

// checkValue refuses a value that some reader of format would take for another.
func checkValue(format, what, value string) error {
	var err *diagnose.Error
	switch {
	case text.Safe(value) != value:
		const message = "the %s holds control characters, which %s cannot carry safely"
		err = diagnose.Newf(diagnose.BadReply, message, what, format)
	case format == "dotenv" && !isPortableDotenv(value):
		err = diagnose.Newf(diagnose.BadReply, "the %s holds characters that dotenv cannot carry safely", what)
		err.CertainCause = "it would need quotes, which Node, Python, Docker and shells read differently"
	default:
		return nil
	}
	return err.WithHint("use --format json")
}

// isPortableDotenv reports whether value means the same, without quotes, to every reader. Quotes
// are no way out: Docker's --env-file keeps them, and Python's dotenv expands ${NAME} inside them.
func isPortableDotenv(value string) bool {
	for part := range strings.SplitSeq(value, ":") {
		// At the start or after a colon, shells expand ~ to a home folder, and zsh =name to a program's path.
		if strings.HasPrefix(part, "~") || strings.HasPrefix(part, "=") {
			return false
		}
	}
	return text.IsAlphanumericOr(value, "-_./:+=~,@%^*?!")
}

// assignment returns the line that sets one variable.
func assignment(format, name, value string) string {
	switch format {
	case "sh":
		return "export " + name + "=" + text.ShellQuote(value) + "\n"
	case "powershell":
		return "$env:" + name + " = " + text.PowerShellQuote(value) + "\n"
	default:
		return name + "=" + value + "\n"
	}
}
