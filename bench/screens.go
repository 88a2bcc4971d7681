//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"time"

	"planday-connect/internal/testkit/terminal"
)

const (
	firstScreenRounds = 30
	keyPressRounds    = 200
	idleTime          = 20 * time.Second

	terminalWidth  = 120
	terminalHeight = 40

	enter = "\r"
	space = " "
)

// What the wizard shows, by which the benchmark knows where it is.
var (
	appScreen        = regexp.MustCompile(`Which app`)
	savedConnections = regexp.MustCompile(`Saved connections`)
	scopesScreen     = regexp.MustCompile(`Which scopes`)
	waitingScreen    = regexp.MustCompile(`Waiting`)
	twoScopes        = regexp.MustCompile(`2 scopes`)
	threeScopes      = regexp.MustCompile(`3 scopes`)
)

func (b *bench) measureFirstScreen() error {
	took, err := median(firstScreenRounds, func() (time.Duration, error) {
		start := time.Now()
		wizard, err := b.startWizard(tenThousandProfiles)
		if err != nil {
			return 0, err
		}
		defer wizard.Close()
		return time.Since(start), nil
	})
	if err != nil {
		return err
	}

	printDuration("First screen, with 10,000 profiles", took, maxFirstScreen)
	return nil
}

func (b *bench) measureKeyPress() error {
	wizard, err := b.startWizard(tenThousandProfiles)
	if err != nil {
		return err
	}
	defer wizard.Close()
	if _, err := wizard.Await(savedConnections); err != nil {
		return err
	}
	if err := press(wizard, enter, scopesScreen); err != nil {
		return err
	}

	// Space unticks and ticks one scope by turns. Waiting for the new count means that
	// a frame drawn before the key took effect cannot stop the clock.
	next, afterNext := twoScopes, threeScopes
	took, err := median(keyPressRounds, func() (time.Duration, error) {
		time.Sleep(20*time.Millisecond + rand.N(20*time.Millisecond)) // People do not type in step with the frames.
		start := time.Now()
		err := press(wizard, space, next)
		next, afterNext = afterNext, next
		return time.Since(start), err
	})
	if err != nil {
		return err
	}

	printDuration("Key press to output, on the whole grid", took, maxKeyPress)
	return nil
}

func (b *bench) measureIdle() error {
	withWait, err := b.wizardProcessorTime(idleTime)
	if err != nil {
		return err
	}
	withoutWait, err := b.wizardProcessorTime(0)
	if err != nil {
		return err
	}

	percent := 100 * (withWait - withoutWait).Seconds() / idleTime.Seconds()
	result := fmt.Sprintf("%.2f%%", percent)
	printRow("Share of a core while waiting", result, fmt.Sprintf("%d%%", maxIdlePercent), percent <= maxIdlePercent)
	return nil
}

// wizardProcessorTime returns the processor time of a wizard that waits this long for the browser and then quits.
func (b *bench) wizardProcessorTime(wait time.Duration) (time.Duration, error) {
	wizard, err := b.startWizard(noProfiles)
	if err != nil {
		return 0, err
	}
	defer wizard.Close()
	if err := press(wizard, enter, scopesScreen); err != nil {
		return 0, err
	}
	if err := press(wizard, enter, waitingScreen); err != nil {
		return 0, err
	}

	time.Sleep(wait)
	if err := wizard.Type("q"); err != nil {
		return 0, err
	}
	if _, err := wizard.Exit(); err != nil {
		return 0, err
	}

	state := wizard.Cmd.ProcessState
	return state.UserTime() + state.SystemTime(), nil
}

// startWizard returns when the first screen shows.
func (b *bench) startWizard(h home) (*terminal.Session, error) {
	cmd := b.command(h, connectBuilt, "--no-browser", "--scope", "employee:read")
	wizard, err := terminal.Start(cmd, terminalWidth, terminalHeight)
	if err != nil {
		return nil, err
	}
	if _, err := wizard.Await(appScreen); err != nil {
		wizard.Close()
		return nil, err
	}
	return wizard, nil
}

// press sends a key and waits for the output that it should cause.
func press(wizard *terminal.Session, key string, want *regexp.Regexp) error {
	if err := wizard.Type(key); err != nil {
		return err
	}
	_, err := wizard.Await(want)
	return err
}
