package view

import (
	"cmp"
	"strings"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/token"
)

const maxApproverLength = 120

// approvalRows says who consented, and to what. What was withheld comes first, as the rest can fill a screen.
func approvalRows(s connection.State) []theme.Row {
	rows := []theme.Row{theme.Field("Approved by", approver(s))}
	if missing := s.Missing(); len(missing) > 0 {
		rows = append(rows, theme.Row{Status: diagnose.Warn, Label: "Not granted", Value: strings.Join(missing, " ")})
	}

	granted := theme.Row{Status: diagnose.Pass, Label: "Granted", Value: strings.Join(s.Granted, " ")}
	if len(s.Granted) == 0 {
		granted.Value = "the server did not say"
	}
	if len(s.Granted) == 0 || !s.Trusted() {
		granted.Status = diagnose.Skip
	}
	return append(rows, granted)
}

func approver(s connection.State) string {
	if !s.Trusted() {
		return "unknown: the claims cannot be trusted"
	}
	name := cmp.Or(userNamedIn(s.IDToken), userNamedIn(s.AccessToken), "unknown: the tokens name nobody")
	return text.Truncate(name, maxApproverLength)
}

// userNamedIn tries the standard claims and Planday's, since which of them an app receives is not known.
func userNamedIn(raw string) string {
	decoded := inspect.Decode(token.Decode(raw), false)
	if decoded == nil {
		return ""
	}
	claim := func(name string) string { return strings.TrimSpace(decoded.Claims.Get(name).Text()) }

	givenAndFamily := strings.TrimSpace(claim("given_name") + " " + claim("family_name"))
	name := cmp.Or(claim("name"), claim("FullName"), givenAndFamily, claim("preferred_username"), claim("UserName"))
	email := cmp.Or(claim("email"), claim("Email"))
	switch {
	case name != "" && email != "" && name != email:
		return name + " (" + email + ")"
	case name != "" || email != "":
		return cmp.Or(name, email)
	case claim("sub") != "":
		return "user " + claim("sub")
	default:
		return ""
	}
}
