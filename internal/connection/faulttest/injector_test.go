package faulttest

import (
	"context"
	"errors"
	"strings"
	"sync"
	"time"
)

type device string

const (
	onDisk    device = "disk"
	onKeyring device = "keyring"
	onNetwork device = "network"
)

// step is one call to a device.
type step struct {
	device device
	call   string // Such as "sync" or "POST /token".
	path   string // The file, for a call to the disk.
}

// fault is a way of going wrong at a step.
type fault string

const (
	noFault      fault = "no fault"
	fails        fault = "fails"
	failsForGood fault = "fails from here on" // The state folder, the keyring or the network.
	failsAfter   fault = "takes effect and reports a failure"
	doesNothing  fault = "reports success and does nothing"
	answersLate  fault = "takes effect after the caller has given up"
	breaksOff    fault = "sends a reply that breaks off after the refresh token"
	cancelled    fault = "is slow, and ctrl+c is pressed"
	killed       fault = "is where the process dies and the power fails"
)

// faultsAt lists what can go wrong at a step.
func faultsAt(s step) []fault {
	faults := []fault{fails, failsForGood, failsAfter, cancelled, killed}
	switch {
	case s.device == onKeyring && s.call != "get":
		return append(faults, doesNothing, answersLate)
	case s.device == onKeyring:
		return append(faults, answersLate)
	case s.call == "write":
		return append(faults, doesNothing)
	case s.call == tokenCall:
		return append(faults, breaksOff)
	}
	return faults
}

var errInjected = errors.New("injected failure")

// injector counts the steps of a run, and makes one of them go wrong.
type injector struct {
	mu        sync.Mutex
	armed     bool
	target    int
	fault     fault
	cancel    context.CancelFunc
	rescueDir string // Is on another disk than the state folder.

	steps  []step
	broken *step // Where the device failed for good.
	dead   bool
}

// do runs one step's effect, or whatever the fault makes of it.
func (in *injector) do(s step, effect func() error) error {
	switch in.next(s) {
	case fails, failsForGood, killed:
		return errInjected
	case failsAfter:
		_ = effect()
		return errInjected
	case doesNothing:
		return nil
	case answersLate:
		time.Sleep(2 * time.Minute)
	case cancelled:
		in.cancel()
		time.Sleep(600 * time.Millisecond)
	default:
	}
	return effect()
}

// next records a step and returns its fault.
func (in *injector) next(s step) fault {
	in.mu.Lock()
	defer in.mu.Unlock()
	if !in.armed {
		return noFault
	}
	in.steps = append(in.steps, s)
	isBroken := in.broken != nil && in.sameDevice(*in.broken, s)
	switch {
	case in.dead, isBroken:
		return fails
	case len(in.steps)-1 != in.target:
		return noFault
	}
	in.dead = in.fault == killed
	if in.fault == failsForGood {
		in.broken = &s
	}
	return in.fault
}

func (in *injector) sameDevice(a, b step) bool {
	return a.device == b.device && strings.HasPrefix(a.path, in.rescueDir) == strings.HasPrefix(b.path, in.rescueDir)
}

// isAt reports whether the latest step is the one with this fault.
func (in *injector) isAt(f fault) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.armed && in.fault == f && len(in.steps)-1 == in.target
}

func (in *injector) setArmed(armed bool) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.armed = armed
}
