//go:build unix

package main

import "time"

const (
	tokenRounds   = 500
	refreshRounds = 200
	flowRounds    = 100
	listingRounds = 7

	// flowPause keeps sign-ins under the sandbox's rate limit.
	flowPause = 80 * time.Millisecond
)

func (b *bench) measureToken() error {
	const name = "Cached `token`"
	if err := b.measureTokenOf(name, connectBuilt, floorBuilt, emptyBuilt); err != nil {
		return err
	}
	if err := b.measureTokenOf(name+" from a copied file", connectCopy, floorCopy, emptyCopy); err != nil {
		return err
	}
	return b.compareWithOtherBuild(name, tokenRounds, b.timeToken)
}

// measureTokenOf prints a row for token, and one for its floor from the same rounds.
func (b *bench) measureTokenOf(name string, connect, floor, empty program) error {
	times, err := medians(tokenRounds,
		b.timeCommand(oneProfile, empty),
		b.timeToken(oneProfile, connect),
		b.timeCommand(oneProfile, floor))
	if err != nil {
		return err
	}
	emptyTime, tokenTime, floorTime := times[0], times[1], times[2]

	printRatio(name, tokenTime, emptyTime, maxTokenRatio)
	printWithoutTarget("Its floor, a program that only imports the libraries", describeRatio(floorTime, emptyTime))
	return nil
}

func (b *bench) measureRefresh() error {
	againstEmpty := comparison{
		name:     "`refresh`, less the server's signing",
		rounds:   refreshRounds,
		baseline: b.timeCommand(oneProfile, emptyBuilt),
		subject:  b.timeRefresh(oneProfile, connectBuilt),
		maxRatio: maxRefreshRatio,
	}
	if err := againstEmpty.run(); err != nil {
		return err
	}
	return b.compareWithOtherBuild("`refresh`", refreshRounds, b.timeRefresh)
}

func (b *bench) measureFlow() error {
	againstEmpty := comparison{
		name:     "Whole flow, less the server's signing",
		rounds:   flowRounds,
		baseline: b.afterPause(b.timeCommand(oneProfile, emptyBuilt)),
		subject:  b.timeFlow(oneProfile, connectBuilt),
		maxRatio: maxFlowRatio,
	}
	if err := againstEmpty.run(); err != nil {
		return err
	}
	return b.compareWithOtherBuild("Whole flow", flowRounds, func(h home, p program) timer {
		return b.afterPause(b.timeFlow(h, p))
	})
}

func (b *bench) measureTokenAmongProfiles() error {
	return comparison{
		name:     "`token` with 10,000 profiles, against one",
		rounds:   tokenRounds,
		baseline: b.timeToken(oneProfile, connectBuilt),
		subject:  b.timeToken(tenThousandProfiles, connectBuilt),
		maxRatio: maxRatioToOneProfile,
	}.run()
}

func (b *bench) measureListing() error {
	return comparison{
		name:     "`profiles` with 10,000, against 1,000",
		rounds:   listingRounds,
		baseline: b.timeCommand(thousandProfiles, connectBuilt, "profiles"),
		subject:  b.timeCommand(tenThousandProfiles, connectBuilt, "profiles"),
		maxRatio: maxListingGrowth,
	}.run()
}

func (b *bench) timeToken(h home, p program) timer {
	return b.timeCommand(h, p, "token")
}

func (b *bench) timeRefresh(h home, p program) timer {
	return b.timeCommand(h, p, "refresh")
}

func (b *bench) timeFlow(h home, p program) timer {
	return b.timeAction(func() error { return b.signIn(h, p) })
}

// afterPause puts flowPause ahead of next, and then an uncounted run that wakes the processor.
func (b *bench) afterPause(next timer) timer {
	return func() (time.Duration, error) {
		time.Sleep(flowPause)
		if err := b.command(oneProfile, emptyBuilt).Run(); err != nil {
			return 0, err
		}
		return next()
	}
}
