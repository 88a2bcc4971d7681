// Package initenv keeps two dependencies from doing slow work while packages initialise,
// by showing them a changed environment until main starts.
//
// Bubble Tea queries the terminal, which stalls every command for five seconds on one that
// never answers; it leaves a dumb terminal alone. The clipboard package that Bubbles imports
// searches PATH five times, which is slow where PATH holds network or Windows folders, as in WSL.
//
// Importing nothing but os is what makes this package initialise before them.
package initenv

import "os"

var (
	restoreTerm = replace("TERM", "dumb")
	restorePath = replace("PATH", "")
)

func replace(name, value string) (restore func()) {
	old, wasSet := os.LookupEnv(name)
	_ = os.Setenv(name, value)
	return func() {
		if wasSet {
			_ = os.Setenv(name, old)
		} else {
			_ = os.Unsetenv(name)
		}
	}
}

// Restore puts the environment back. Call it first thing in main.
func Restore() {
	restoreTerm()
	restorePath()
}
