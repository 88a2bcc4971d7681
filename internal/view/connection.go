package view

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
)

// ConnectionRows describes a connection without any secret, for output that stands still.
func ConnectionRows(s connection.State, now time.Time) []theme.Row {
	if s.InEnvironment && s.AccessToken == "" {
		return environmentRows(s)
	}
	title := headline(s)
	title.Status = "" // A command's exit code says how it went.

	rows := []theme.Row{title}
	rows = append(rows, identityRows(s)...)
	rows = append(rows,
		theme.Field("Access token", expiry(s.ExpiresAt, now)),
		theme.Field("Refresh token", s.Storage()),
	)
	return append(rows, grantRows(s)...)
}

// environmentRows says the little that is known of a connection with no profile before it is used.
func environmentRows(s connection.State) []theme.Row {
	rows := []theme.Row{theme.Heading("", "Connected by PLANDAY_REFRESH_TOKEN, with no profile")}
	rows = append(rows, identityRows(s)...)
	return append(rows,
		theme.Field("Access token", "none is kept: each command gets its own"),
		theme.Field("Refresh token", s.Storage()+", and not tested; run `planday-connect doctor` to test it"),
	)
}

// SaveNotes returns what the user must know about how a connection was saved, if it was.
func SaveNotes(s connection.State) []string {
	if s.SaveErr != nil {
		return nil
	}
	notes := slices.Clone(s.Notes)
	for _, notice := range connection.SaveNotices(s) {
		notes = append(notes, ConnectionNotice(notice))
	}
	if s.Taken != "" {
		holds := "may hold another connection"
		if portal := connection.TakenBy(s); portal != nil {
			holds = "holds " + portal.String()
		}
		const format = "profile %s %s and was left alone; this one is saved as %s, so pass --profile %[3]s"
		notes = append(notes, fmt.Sprintf(format, s.Taken, holds, s.Name))
	}
	return notes
}

// headline says in one row how a connection stands.
func headline(s connection.State) theme.Row {
	switch {
	case !s.Trusted():
		return theme.Heading(diagnose.Fail, "UNTRUSTED: a security check failed, so these tokens were not saved")
	case s.Rejected:
		return theme.Heading(diagnose.Fail,
			"The server refused the last refresh, so "+Customer(s)+" must reconnect")
	case s.Portal == nil:
		return theme.Heading(diagnose.Pass, "Connected")
	}
	return theme.Heading(diagnose.Pass, "Connected to "+s.Portal.String())
}

// Customer names whom a connection is to, as far as that is known.
func Customer(s connection.State) string {
	switch {
	case s.Portal != nil:
		return s.Portal.String()
	case s.Name != "":
		return "profile " + s.Name
	default:
		return "this customer"
	}
}

// PortalToChoose says which portal has to approve a reconnection.
func PortalToChoose(customer string) string {
	return "To reconnect " + customer + ", choose that portal."
}

// NotReconnected keeps another customer's connection from passing for the one that was to be mended.
func NotReconnected(s connection.State) theme.Row {
	sentence := connection.TakenBy(s).String() + " is not reconnected: this is " + Customer(s)
	return theme.Heading(diagnose.Fail, strings.TrimSuffix(sentence, ".")+".") // A name may end in "Ltd."
}

// identityRows says which portal, app and profile a connection belongs to.
func identityRows(s connection.State) []theme.Row {
	var rows []theme.Row
	if s.Portal != nil {
		rows = append(rows, theme.Field("Portal", portalDetails(s.Portal)))
	}
	rows = append(rows, theme.Field("App ID", s.ClientID))
	if s.Issuer != planday.Issuer {
		rows = append(rows, theme.Field("Issuer", s.Issuer))
	}
	if s.Name != "" {
		rows = append(rows, theme.Field("Profile", s.Name))
	}
	return rows
}

func portalDetails(portal *planday.Portal) string {
	details := []string{portal.Name, fmt.Sprint("ID ", portal.ID), portal.Country, portal.TimeZone}
	details = slices.DeleteFunc(details, func(detail string) bool { return detail == "" })
	return strings.Join(details, ", ")
}

// grantRows lists the scopes that were granted, and any that were not.
func grantRows(s connection.State) []theme.Row {
	rows := []theme.Row{theme.Field("Granted", strings.Join(s.Granted, " "))}
	if missing := s.Missing(); len(missing) > 0 {
		rows = append(rows, theme.Field("Not granted", strings.Join(missing, " ")))
	}
	return rows
}

// expiry words when a token ends, or ended.
func expiry(at, now time.Time) string { return relativeExpiry(at, now) + " (" + text.Date(at) + ")" }

func relativeExpiry(at, now time.Time) string {
	if now.Before(at) {
		return "expires " + text.Relative(at, now)
	}
	return "expired " + text.Relative(at, now)
}
