package view

import (
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
)

// DuplicateChecks remark on a sign-in that gave the same user and portal as another profile has.
func DuplicateChecks(s connection.State) diagnose.Checks {
	// Without --replace, another portal would be saved under a name of its own.
	command := diagnose.Command("login --prompt login --replace", s.Name)
	if connection.HasOtherName(s) { // No other portal belongs under this one's name.
		command = diagnose.Command("login --prompt login", s.Taken)
	}
	return duplicateChecks(s, "run "+command)
}

func duplicateChecks(s connection.State, howToChooseAgain string) diagnose.Checks {
	if s.SameAs == "" {
		return nil
	}
	return diagnose.Checks{{
		ID:      "profile",
		Status:  diagnose.Warn,
		Message: "profile " + s.SameAs + " holds the same user and portal",
		Cause:   "the browser was still signed in",
		Next:    "to choose again, " + howToChooseAgain + ", or sign in from a private window",
	}}
}
