// Package desktop knows the machine and terminal that the user sits at.
package desktop

import (
	"errors"
	"io"
	"time"
)

// helperTimeout is how long a launcher or clipboard program has to fail. Some run until their window closes.
const helperTimeout = 2 * time.Second

var errStillRunning = errors.New("the program is still running")

// Desktop opens, copies and saves things.
type Desktop struct {
	Getenv   func(string) string
	Facts    Facts
	Terminal io.Writer
}

// waitBriefly returns run's error or, after helperTimeout, errStillRunning. It does not stop run.
func waitBriefly(run func() error) error {
	done := make(chan error, 1)
	go func() { done <- run() }()
	select {
	case err := <-done:
		return err
	case <-time.After(helperTimeout):
		return errStillRunning
	}
}
