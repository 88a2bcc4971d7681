//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"time"

	"planday-connect/internal/testkit/terminal"
)

func await(s *terminal.Session, keys, pattern string) time.Duration {
	shown, start := regexp.MustCompile(pattern), time.Now()
	if keys != "" {
		check(s.Type(keys))
	}
	must(s.Await(shown))
	return time.Since(start)
}

func (r rig) wizard() *terminal.Session {
	s := must(terminal.Start(r.command("10000", "planday-connect", "--no-browser", "--scope", "employee:read"), 120, 40))
	await(s, "", "Which app")
	return s
}

func (r rig) screens() {
	first := medians(30, func() time.Duration {
		start := time.Now()
		defer r.wizard().Close()
		return time.Since(start)
	})[0]
	report("First screen, with 10,000 profiles", ms(first), "50 ms", first <= 50*time.Millisecond)

	s := r.wizard()
	await(s, "", "Saved connections")
	await(s, "\r", "Which scopes")
	key := medians(200, func() time.Duration {
		time.Sleep(20*time.Millisecond + rand.N(20*time.Millisecond)) // People do not type in step with the frames.
		return await(s, " ", `\d scopes`)
	})[0]
	s.Close()
	report("Key press to output, on the whole grid", ms(key), "5 ms", key <= 5*time.Millisecond)

	const wait = 20 * time.Second
	share := 100 * (r.busyWhileWaiting(wait) - r.busyWhileWaiting(0)).Seconds() / wait.Seconds()
	report("Share of a core while waiting", fmt.Sprintf("%.2f%%", share), "1%", share < 1)
}

func (r rig) busyWhileWaiting(wait time.Duration) time.Duration {
	s := must(terminal.Start(r.command("none", "planday-connect", "--no-browser", "--scope", "employee:read"), 120, 40))
	defer s.Close()
	await(s, "", "Which app")
	await(s, "\r", "Which scopes")
	await(s, "\r", "Waiting")
	time.Sleep(wait)
	check(s.Type("q"))
	must(s.Exit())
	return s.Cmd.ProcessState.UserTime() + s.Cmd.ProcessState.SystemTime()
}
