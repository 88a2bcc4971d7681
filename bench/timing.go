//go:build unix

package main

import (
	"cmp"
	"fmt"
	"slices"
	"time"
)

const warmUpRounds = 3

// timer does something once and returns how long it took.
type timer = func() (time.Duration, error)

// timeAction returns a timer for action that leaves out the time in which the server was signing tokens.
func (b *bench) timeAction(action func() error) timer {
	return func() (time.Duration, error) {
		signingBefore := b.server.signingTime()
		start := time.Now()
		err := action()
		elapsed := time.Since(start)

		signing := b.server.signingTime() - signingBefore
		return elapsed - signing, err
	}
}

// timeCommand returns a timer for a program, from its start to its exit.
func (b *bench) timeCommand(h home, p program, args ...string) timer {
	return b.timeAction(func() error {
		if err := b.command(h, p, args...).Run(); err != nil {
			return fmt.Errorf("%s %v: %w", p, args, err)
		}
		return nil
	})
}

// medians returns each measure's median. It takes them in turn, so that
// whatever else the machine does falls on all alike.
func medians[T cmp.Ordered](rounds int, measures ...func() (T, error)) ([]T, error) {
	return mediansAfter(warmUpRounds, rounds, measures...)
}

// mediansAfter is medians with this many uncounted rounds first.
func mediansAfter[T cmp.Ordered](uncounted, rounds int, measures ...func() (T, error)) ([]T, error) {
	samples := make([][]T, len(measures))
	for range uncounted + rounds {
		for i, measure := range measures {
			sample, err := measure()
			if err != nil {
				return nil, err
			}
			samples[i] = append(samples[i], sample)
		}
	}

	results := make([]T, len(measures))
	for i := range measures {
		counted := samples[i][uncounted:]
		slices.Sort(counted)
		results[i] = counted[rounds/2]
	}
	return results, nil
}

func median[T cmp.Ordered](rounds int, measure func() (T, error)) (T, error) {
	results, err := medians(rounds, measure)
	if err != nil {
		var zero T
		return zero, err
	}
	return results[0], nil
}

// comparison is one row of the table: how many times as long the subject takes as the baseline.
type comparison struct {
	name     string
	rounds   int
	baseline timer
	subject  timer
	maxRatio float64
}

func (c comparison) run() error {
	times, err := medians(c.rounds, c.baseline, c.subject)
	if err != nil {
		return err
	}
	baseline, subject := times[0], times[1]
	printRatio(c.name, subject, baseline, c.maxRatio)
	return nil
}

// compareWithOtherBuild times the same work in this build and in the one given to -against, if any.
func (b *bench) compareWithOtherBuild(name string, rounds int, newTimer func(home, program) timer) error {
	if b.otherBuild == "" {
		return nil
	}
	return comparison{
		name:     name + ", against the other build",
		rounds:   rounds,
		baseline: newTimer(otherBuildsProfile, otherCopy),
		subject:  newTimer(oneProfile, connectCopy),
		maxRatio: maxRatioToOtherBuild,
	}.run()
}
