// Package earlyterm keeps Bubble Tea from querying the terminal while packages
// initialise, which stalls every command for five seconds on a terminal that never
// answers. It skips the query for a dumb terminal, so that is what it is shown.
//
// Importing nothing but os is what makes this package initialise first.
package earlyterm

import "os"

var term, wasSet = os.LookupEnv("TERM")

func init() { _ = os.Setenv("TERM", "dumb") }

// Restore puts TERM back. Call it first thing in main.
func Restore() {
	if wasSet {
		_ = os.Setenv("TERM", term)
	} else {
		_ = os.Unsetenv("TERM")
	}
}
