// Package seeded makes property tests repeatable. Import it for its effect;
// -rapid.seed on the command line still picks another seed.
package seeded

import (
	"flag"

	_ "pgregory.net/rapid" // Defines the flag.
)

func init() {
	if err := flag.Set("rapid.seed", "20261221"); err != nil {
		panic(err)
	}
}
