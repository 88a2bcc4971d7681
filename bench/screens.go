//go:build unix

package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net/http/httptest"
	"os/exec"
	"regexp"
	"time"

	"planday-connect/internal/testkit/terminal"
)

const (
	firstScreenRounds = 30
	keyPressRounds    = 100 // They must fit into one check of 1,000 connections.
	flowRequests      = 1000
	idleTime          = 20 * time.Second

	terminalWidth  = 120
	terminalHeight = 40

	enter = "\r"
	space = " "
	up    = "\x1b[A"
	down  = "\x1b[B"
	toTop = "\x1b[H"
	toEnd = "\x1b[F"
)

// What the wizard shows, by which the benchmark knows where it is.
var (
	appScreen     = regexp.MustCompile(`Which app`)
	scopesScreen  = regexp.MustCompile(`Which scopes`)
	waitingScreen = regexp.MustCompile(`Waiting`)
	resultScreen  = regexp.MustCompile(`Connected to`)
	twoScopes     = regexp.MustCompile(`2 scopes`)
	threeScopes   = regexp.MustCompile(`3 scopes`)

	connectionRow   = regexp.MustCompile(`(default|portal-\d+) +\d+ +\S+ worked`)
	tenThousandRead = regexp.MustCompile(`10,?000 connections`)
	thousandRead    = regexp.MustCompile(`1,?000 connections`)
	checkRunning    = regexp.MustCompile(`Checking .* [1-9]\d* of 1,?000`)

	flowTab       = regexp.MustCompile(`\[Flow\]`)
	hundredsBelow = regexp.MustCompile(`9\d\d more`)
)

// chosenRow matches the row of a list that has the pointer and these words.
func chosenRow(words string) *regexp.Regexp {
	return regexp.MustCompile(`› .*` + words + ` `)
}

// stroke is a key, and what shows only once it has taken effect. So an earlier frame cannot stop the clock.
type stroke struct {
	key   string
	shows *regexp.Regexp
}

func (b *bench) measureFirstScreen() error {
	took, err := median(firstScreenRounds, func() (time.Duration, error) {
		start := time.Now()
		wizard, err := b.startAtConnections(tenThousandProfiles, connectionRow)
		if err != nil {
			return 0, err
		}
		defer wizard.Close()
		return time.Since(start), nil
	})
	if err != nil {
		return err
	}

	printDuration("First row on screen, with 10,000 connections", took, maxFirstScreen)
	return nil
}

func (b *bench) measureKeyPress() error {
	for _, measure := range []func() error{b.measureGridKey, b.measureFlowKey, b.measureListKey, b.measureCheckKey} {
		if err := measure(); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) measureGridKey() error {
	wizard, err := b.startAtApp(tenThousandProfiles)
	if err != nil {
		return err
	}
	defer wizard.Close()
	if err := press(wizard, enter, scopesScreen); err != nil {
		return err
	}
	return timeStrokes("Key press on the whole grid", wizard, stroke{space, twoScopes}, stroke{space, threeScopes})
}

func (b *bench) measureFlowKey() error {
	wizard, err := b.startAtConnections(oneProfile, connectionRow)
	if err != nil {
		return err
	}
	defer wizard.Close()

	if err := press(wizard, enter, resultScreen); err != nil {
		return err
	}
	if err := b.fillFlow(wizard); err != nil {
		return err
	}
	for _, s := range []stroke{{"5", flowTab}, {toTop, hundredsBelow}, {toEnd, chosenRow("Revoke")}} {
		if err := press(wizard, s.key, s.shows); err != nil {
			return err
		}
	}
	return timeStrokes("Key press in the Flow tab, with 1,000 requests", wizard,
		stroke{up, chosenRow("Refresh")}, stroke{down, chosenRow("Revoke")})
}

// fillFlow has the wizard refresh again and again. It counts at the server, since one refresh looks like the last.
func (b *bench) fillFlow(wizard *terminal.Session) error {
	enough := b.server.tokenRequests.Load() + flowRequests
	deadline := time.Now().Add(5 * time.Minute)
	for b.server.tokenRequests.Load() < enough {
		if time.Now().After(deadline) {
			return errors.New("the wizard has stopped refreshing")
		}
		if err := wizard.Type("r"); err != nil {
			return err
		}
		time.Sleep(30 * time.Millisecond) // A key that comes during a refresh is passed over.
	}
	time.Sleep(time.Second) // The last reply would move the pointer.
	return nil
}

func (b *bench) measureListKey() error {
	wizard, err := b.startAtConnections(tenThousandProfiles, tenThousandRead)
	if err != nil {
		return err
	}
	defer wizard.Close()
	return timeStrokes("Key press among 10,000 connections", wizard,
		stroke{down, chosenRow("portal-1")}, stroke{up, chosenRow("default")})
}

func (b *bench) measureCheckKey() error {
	limited := &limitedServer{replies: map[string][]byte{}}
	server := httptest.NewServer(limited)
	defer server.Close()
	if err := b.fillWithPortals(limited, server.URL); err != nil {
		return err
	}

	wizard, err := b.startAtConnections(thousandPortals, thousandRead)
	if err != nil {
		return err
	}
	defer wizard.Close()
	if err := press(wizard, "c", checkRunning); err != nil {
		return err
	}
	err = timeStrokes("Key press during a check of 1,000", wizard,
		stroke{down, chosenRow("portal-1")}, stroke{up, chosenRow("portal-0")})
	if err != nil {
		return err
	}
	if err := press(wizard, down, checkRunning); err != nil {
		return fmt.Errorf("the check ended before the key presses did: %w", err)
	}
	return nil
}

// timeStrokes makes two strokes by turns, and prints the time from a key to its output.
func timeStrokes(name string, wizard *terminal.Session, next, afterNext stroke) error {
	took, err := median(keyPressRounds, func() (time.Duration, error) {
		time.Sleep(20*time.Millisecond + rand.N(20*time.Millisecond)) // People do not type in step with the frames.
		start := time.Now()
		err := press(wizard, next.key, next.shows)
		next, afterNext = afterNext, next
		return time.Since(start), err
	})
	if err != nil {
		return err
	}

	printDuration(name, took, maxKeyPress)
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
	wizard, err := b.startAtApp(noProfiles)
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

func (b *bench) startAtApp(h home) (*terminal.Session, error) {
	return startWizard(b.command(h, connectBuilt, "--no-browser", "--scope", "employee:read"), appScreen)
}

func (b *bench) startAtConnections(h home, want *regexp.Regexp) (*terminal.Session, error) {
	cmd := b.command(h, connectBuilt)
	cmd.Env = append(cmd.Env, "PLANDAY_CLIENT_ID=", "PLANDAY_REDIRECT_URI=") // Either would lead to the App screen.
	return startWizard(cmd, want)
}

// startWizard returns when the screen shows what is wanted.
func startWizard(cmd *exec.Cmd, want *regexp.Regexp) (*terminal.Session, error) {
	wizard, err := terminal.Start(cmd, terminalWidth, terminalHeight)
	if err != nil {
		return nil, err
	}
	if _, err := wizard.Await(want); err != nil {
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
