package steps

import "planday-connect/internal/diagnose"

// Lasts reports whether the connection has a refresh token.
//
// Deprecated: Use HasRefreshToken.
func (s Standing) Lasts() bool { return s.HasRefreshToken() }

// Command writes a command line that acts on the connection's profile.
//
// Deprecated: Write the command line yourself, with --profile and Name.
func (s Standing) Command(words string) string { return diagnose.Command(words, s.Name) }
