//go:build unix

// Command bench measures the built program against its speed targets and prints a Markdown table.
// Run it from the project's root: go run ./bench. docs/performance.md explains the method.
package main

import (
	"flag"
	"log"
	"os"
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

	maxPeakMiB  = 14
	maxBinaryMB = 15
)

func main() {
	against := flag.String("against", "", "also time `PROGRAM`, another planday-connect, in turn with this one")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}

	log.SetFlags(0)
	if err := run(*against); err != nil {
		log.Fatal("bench: ", err)
	}
}

func run(otherBuild string) error {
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
	measures := []func() error{
		b.measureToken,
		b.measureRefresh,
		b.measureFlow,
		b.measureTokenAmongProfiles,
		b.measureListing,
		b.measureFirstScreen,
		b.measureKeyPress,
		b.measureIdle,
		b.measureBinary,
	}
	for _, measure := range measures {
		if err := measure(); err != nil {
			return err
		}
	}
	return nil
}
