package view

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/connection"
)

func TestAConnectionsNoticeNamesWhatItIsAbout(t *testing.T) {
	for want, notice := range map[string]connection.Notice{
		"for the keyring":        {Kind: connection.WaitingForKeyring},
		"as a.json.damaged-*":    {Kind: connection.DamagedSetAside, Path: "a.json"},
		"was not revoked":        {Kind: connection.ReplacedConnection},
		"locked, so the refresh": {Kind: connection.SavedInFile, Err: errors.New("locked")},
		`the entry "work-1"`:     {Kind: connection.KeyringEntryLeft, Account: "work-1"},
		"profile work held":      {Kind: connection.SharedToken, Profile: "work"},
		"rescue file r.txt":      {Kind: connection.RescueFileLeft, Path: "r.txt"},
	} {
		assert.Contains(t, ConnectionNotice(notice), want)
	}
}
