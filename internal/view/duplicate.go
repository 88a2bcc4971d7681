package view

import (
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
)

// duplicateNotes remarks on a sign-in that gave the same user and portal as another profile has.
func duplicateNotes(s connection.State) []string {
	if s.SameAs == "" {
		return nil
	}
	// Without --replace, another portal would be saved under a name of its own.
	command := diagnose.Command("login --prompt login --replace", s.Name)
	return []string{
		"profile " + s.SameAs + " holds the same user and portal, perhaps because the browser was still signed in; " +
			"to choose again, run " + command,
	}
}
