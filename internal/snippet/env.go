package snippet

import (
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

const (
	clientIDVariable     = "PLANDAY_CLIENT_ID"
	refreshTokenVariable = "PLANDAY_REFRESH_TOKEN"
)

// Formats lists what Env can write.
var Formats = []string{"dotenv", "sh", "powershell", "json"}

// Env returns the two values that a deployment needs in one of Formats, quoted so that they stay values.
func Env(format, clientID, refreshToken string) (string, error) {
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

// Variable is an environment variable.
type Variable struct {
	Name  string
	Value string
}

// AddressVariables returns what must be set beside Env's two values for the token to reach p's own servers.
// A connection to Planday needs none.
func AddressVariables(p profile.Profile) []Variable {
	var variables []Variable
	defaultAPI := planday.APIURL
	if p.Issuer != planday.Issuer {
		variables = append(variables, Variable{Name: "PLANDAY_ISSUER", Value: p.Issuer})
		defaultAPI = p.Issuer
	}
	if p.APIURL != defaultAPI {
		variables = append(variables, Variable{Name: "PLANDAY_API_URL", Value: p.APIURL})
	}
	return variables
}

// checkValue refuses what no quoting can keep on one line.
func checkValue(format, what, value string) error {
	if text.Safe(value) == value {
		return nil
	}
	const message = "the %s holds control characters, which %s cannot carry safely"
	return diagnose.Newf(diagnose.BadReply, message, what, format).WithHint("use --format json")
}

// IsPortableDotenv reports whether value means the same, without quotes, to every reader. With
// them none does: Docker's --env-file keeps them, and Python's dotenv expands ${NAME} inside them.
func IsPortableDotenv(value string) bool {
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
		return name + "=" + dotenvQuote(value) + "\n"
	}
}

func dotenvQuote(value string) string {
	switch {
	case IsPortableDotenv(value):
		return value
	case !strings.ContainsAny(value, `'\`):
		return "'" + value + "'"
	default:
		return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`, "$", `\$`, "`", "\\`").Replace(value) + `"`
	}
}
