package view

import (
	"strings"

	"planday-connect/internal/connection"
	"planday-connect/internal/text"
)

// ConnectionNotice puts a notice about a connection into words.
func ConnectionNotice(notice connection.Notice) string {
	switch notice.Kind {
	case connection.DamagedSetAside:
		return "the damaged profile was set aside as " + text.Safe(notice.Path) + ".damaged-*"
	case connection.ReplacedConnection:
		return describeReplacement(notice)
	case connection.SavedInFile:
		return notice.Err.Error() + ", so the refresh token is in a file"
	case connection.KeyringEntryLeft:
		return "the keyring may still hold the entry " + text.Quote(notice.Account) +
			", which will be deleted with the profile"
	case connection.SharedToken:
		return "profile " + notice.Profile + " held the imported token, so both profiles now hold its replacement; " +
			"remove one of them, because refreshing either one ends the other"
	case connection.RescueFileLeft:
		return "the rescue file " + text.Safe(notice.Path) + " is no longer needed; delete it"
	default:
		return "waiting up to a minute for the keyring; unlock it if it asks"
	}
}

// describeReplacement names the dropped scopes, for someone who expected a second sign-in to add to the first.
func describeReplacement(notice connection.Notice) string {
	note := "this replaces the earlier connection to " + notice.Portal.String() + ", which was not revoked"
	if len(notice.Dropped) == 0 {
		return note
	}
	return note + "; the profile no longer has " + strings.Join(notice.Dropped, " ") +
		", so sign in with every scope that you need"
}
