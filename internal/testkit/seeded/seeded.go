// Package seeded makes the tests that try many cases repeatable and quick. They try a sample, unless they are built
// with -tags full. A tag decides because the test cache would not see a variable that is read at start-up.
//
// A property test imports it for its effect. On the command line, -rapid.seed and -rapid.checks still win.
package seeded

import (
	"flag"
	"testing"

	_ "pgregory.net/rapid" // Defines the flags.
)

func init() {
	setFlag("rapid.seed", "20261221")
	if !isFull {
		setFlag("rapid.checks", "20") // A fifth of the default.
	}
}

func setFlag(name, value string) {
	if err := flag.Set(name, value); err != nil {
		panic(err)
	}
}

// Sample returns every nth case or, with -tags full and without -short, all of them. Each round starts at another one.
func Sample[T any](cases []T, n, round int) []T {
	if isFull && !testing.Short() {
		return cases
	}
	var some []T
	for i := round % n; i < len(cases); i += n {
		some = append(some, cases[i])
	}
	return some
}
