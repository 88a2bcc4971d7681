package inspect

import (
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
	"planday-connect/internal/token"
)

// The IDs of the checks of an API call's headers.
const (
	authorizationCheck = "authorization"
	clientIDCheck      = "x-clientid"
)

// What stands in a header in place of its value.
var (
	// A shell's, cmd's or Postman's variable, or a format string's.
	variableName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(?:\$[\w{(].*|%\w+%?|\{\}|\{\{.*\}\})$`)
	})
	// An example's, such as ACCESS_TOKEN.
	placeholderName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^(?:\{\w+\}|[a-z_-]*(?:token|id)(?:[_-]here)?)$`)
	})
)

// checkStandIn finds a name where a header should hold the wanted value. Whoever shared the input may have written
// the name over the value, so it proves nothing.
func (c *call) checkStandIn(id, header, value, wanted string) diagnose.Checks {
	wasSent := slices.Contains(c.item.Layers, extract.CurlOutput) // In a command, a variable has yet to be expanded.

	var checks diagnose.Checks
	switch {
	case strings.HasPrefix(value, "[object "):
		checks.Addf(id, diagnose.Fail, "%s is a JavaScript object and not %s", header, wanted).
			SetNext("await it if it is a promise, and send only the string in it")
	case wasSent && variableName().MatchString(value):
		checks.Addf(id, diagnose.Warn, "%s, as it is shown, is a variable's name and not %s", header, wanted).
			SetNext("have the variable expanded; a shell does so in double quotes, and not in single ones")
	case placeholderName().MatchString(value):
		checks.Addf(id, diagnose.Warn, "%s is a placeholder, unless it was masked afterwards", header).
			SetNext("send " + wanted + " in its place")
	}
	return checks
}

// checkAuthorization goes by the request's headers, or else by a token that a log shows beside it.
func (c *call) checkAuthorization() diagnose.Checks {
	if c.isBare {
		return checkAuthorization(c.bearer)
	}
	return checkAuthorization(c.item.Sent.Get("Authorization"))
}

// checkCredentials looks for a 401's reason in how the token was put into its header.
// What a log or its sharer may have done instead is only a warning.
func (c *call) checkCredentials() diagnose.Checks {
	header := c.item.Sent.Get("Authorization")
	if !c.isAPI() || c.item.Status != http.StatusUnauthorized || c.item.Sent == nil {
		return nil
	}
	credentials := header
	if scheme, rest, _ := strings.Cut(header, " "); strings.EqualFold(scheme, "Bearer") {
		credentials = strings.TrimSpace(rest)
	}
	isUnset := slices.Contains([]string{"", "null", "None", "undefined"}, credentials)
	standIn := c.checkStandIn(authorizationCheck, "the bearer", credentials, "the access token")
	damage := token.Decode(c.bearer).Damage

	var checks diagnose.Checks
	switch {
	case c.checkAuthorization() != nil:
	case standIn != nil:
		return standIn
	case isMasked(header):
	case header == "" && c.item.Entry != 0: // A browser leaves that header out of a HAR file.
	case header == "":
		checks.Addf(authorizationCheck, diagnose.Warn, "the request, as it is shown, has no Authorization header").
			SetNext("send Authorization: Bearer ACCESS_TOKEN, together with X-ClientId: APP_ID")
	case isUnset && c.bearer == "":
		checks.Addf(authorizationCheck, diagnose.Fail, "no token follows Bearer, as when a variable is not set").
			SetNext("check that the token request worked, and send its access_token")
	case strings.HasPrefix(credentials, "Bearer "):
		checks.Addf(authorizationCheck, diagnose.Fail, "the Authorization header says Bearer twice").
			SetNext("leave one out")
	case strings.HasPrefix(credentials, `"`):
		checks.Addf(authorizationCheck, diagnose.Fail, "the token was sent with quotes, as jq prints it without -r").
			SetNext("leave out the quotes")
	case strings.HasPrefix(credentials, `{"`):
		checks.Addf(authorizationCheck, diagnose.Fail, "the bearer is a whole JSON object").
			SetNext("send only its access_token")
	case damage != "":
		checks.Addf(authorizationCheck, diagnose.Warn, "the token, as it is shown, is %s", damage).
			SetNext("send it whole, and check that whatever stores it has room for it")
	}
	return checks
}

// checkClientID blames only a 401, because a log may show some of a request's headers and not others.
func (c *call) checkClientID() diagnose.Checks {
	if !c.isAPI() || c.item.Status != http.StatusUnauthorized || c.item.Sent.Get("Authorization") == "" {
		return nil
	}
	sent := c.item.Sent.Get("X-ClientId")
	app := token.Decode(c.bearer).Claims.Get("client_id").Text()
	standIn := c.checkStandIn(clientIDCheck, "X-ClientId", sent, "the App ID")

	var checks diagnose.Checks
	switch {
	case sent == "":
		checks.Addf(clientIDCheck, diagnose.Fail, "the request, as it is shown, has no X-ClientId header").
			SetNext("send the App ID in that header with every API call")
	case standIn != nil:
		return standIn
	case app == "", isMasked(sent):
	case strings.EqualFold(sent, app):
		checks.Addf(clientIDCheck, diagnose.Pass, "X-ClientId is the app that the token names")
	default:
		checks.Addf(clientIDCheck, diagnose.Fail, "X-ClientId is not the app that the token names in client_id").
			SetNext("send the App ID that the token was issued to")
	}
	return checks
}
