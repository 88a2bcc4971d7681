//go:build unix

// Command bench measures the built program against its speed targets and prints a Markdown table.
// Run it from the project's root: go run ./bench. docs/performance.md explains the method.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"strings"
	"time"
)

// The targets. A ratio is to the time that an empty Go program takes, unless its name says otherwise.
const (
	maxTokenRatio   = 2.3
	maxRefreshRatio = 5.2
	maxFlowRatio    = 7.2

	maxRatioToOtherBuild = 1.05 // No slower, allowing for noise.
	maxRatioToOneProfile = 1.05 // Likewise.
	maxListingGrowth     = 11   // For ten times the profiles: linear, allowing for noise.

	maxFirstScreen = 50 * time.Millisecond
	maxKeyPress    = 40 * time.Millisecond
	maxIdlePercent = 3

	maxListMemoryGrowth = 1.15 // For ten times the rows: flat, allowing for noise.

	maxRatioToRateLimit = 1.2 // To the least time that an app's rate limits allow.

	maxSandboxCall         = time.Millisecond
	maxSandboxMemoryGrowth = 1.15 // For ten times the writes: flat, allowing for noise.
)

// measure prints one or more rows of the table.
type measure struct {
	name string
	run  func(*bench) error
}

var measures = []measure{
	{"token", (*bench).measureToken},
	{"refresh", (*bench).measureRefresh},
	{"flow", (*bench).measureFlow},
	{"token-among-profiles", (*bench).measureTokenAmongProfiles},
	{"profiles", (*bench).measureListing},
	{"profiles-check", (*bench).measureProfilesCheck},
	{"list-memory", (*bench).measureListMemory},
	{"inspect", (*bench).measureInspect},
	{"first-screen", (*bench).measureFirstScreen},
	{"key-press", (*bench).measureKeyPress},
	{"idle", (*bench).measureIdle},
	{"sandbox-calls", (*bench).measureSandboxCalls},
	{"sandbox-memory", (*bench).measureSandboxMemory},
}

// chooseMeasures returns the measure with this name, or all of them if it is empty.
func chooseMeasures(name string) ([]measure, error) {
	if name == "" {
		return measures, nil
	}
	var names []string
	for _, m := range measures {
		if m.name == name {
			return []measure{m}, nil
		}
		names = append(names, m.name)
	}
	return nil, fmt.Errorf("-only takes one of %s", strings.Join(names, ", "))
}

func main() {
	against := flag.String("against", "", "also time `PROGRAM`, another planday-connect, in turn with this one")
	only := flag.String("only", "", "run just the measure of this `NAME`, such as list-memory")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}

	log.SetFlags(0)
	if err := run(*against, *only); err != nil {
		log.Fatal("bench: ", err)
	}
}

func run(otherBuild, only string) error {
	chosen, err := chooseMeasures(only)
	if err != nil {
		return err
	}

	dir, err := os.MkdirTemp("", "planday-connect-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	server, err := startServer()
	if err != nil {
		return err
	}
	defer server.Close()

	b := &bench{dir: dir, server: server, otherBuild: otherBuild}
	if err := b.setUp(); err != nil {
		return err
	}

	printHeader()
	for _, m := range chosen {
		if err := m.run(b); err != nil {
			return err
		}
	}
	return nil
}
