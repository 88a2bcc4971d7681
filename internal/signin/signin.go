// Package signin holds the two jobs that make a connection: a sign-in in the browser, and the import of a Token.
// The screens, the plain prompts and login all run them, and differ only in how they show what is reported.
package signin

import (
	"context"
	"sync/atomic"
	"time"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/connection"
	"planday-connect/internal/doctor"
	"planday-connect/internal/machine"
)

// Job is one sign-in. Run it, and then Close it.
type Job struct {
	Manager  *connection.Manager
	Settings config.Settings

	// CheckAfter is how long to wait for an answer before the request is checked for a mistake.
	// A server that refuses the request tells only the browser.
	CheckAfter time.Duration

	OnListening func(*connection.SignIn) error // There is an address to open. An error ends the job.
	OnProgress  func(flow.Event)
	OnPause     func(*Pause)          // It is called only after SetStepping, and must not wait for the user.
	OnMistake   func(*doctor.Mistake) // It is called from another goroutine, and never after Run has returned.

	isStepping atomic.Bool
	pause      *Pause // The latest, if there was one.
	attempt    *connection.SignIn
	abort      context.CancelCauseFunc
}

// Run signs in and saves the connection. One that comes with an error is not saved:
// either it is not to be trusted, or saving it failed.
func (j *Job) Run(ctx context.Context) (*connection.Connection, error) {
	ctx, j.abort = context.WithCancelCause(ctx)
	defer j.abort(nil)

	var err error
	j.attempt, err = j.Manager.Begin(ctx, j.Settings)
	if err != nil {
		return nil, err
	}
	j.attempt.Hold = j.hold
	if err := j.OnListening(j.attempt); err != nil {
		return nil, err
	}

	checkCtx, stopChecking := context.WithCancel(ctx)
	checked := make(chan preflight, 1)
	go func() { checked <- j.checkRequest(checkCtx) }()

	isWaiting := true
	conn, err := j.attempt.Finish(ctx, func(event flow.Event) {
		isWaiting = event.Stage == flow.Waiting
		if event.Stage == flow.Exchanging {
			stopChecking()
		}
		j.OnProgress(event)
	})
	stopChecking()
	if cause := context.Cause(ctx); cause != nil && isWaiting {
		err = cause
	}
	err = blamePause(err, j.pause, j.Manager.Web.Now())
	return conn, explainNoAnswer(err, <-checked, j.Settings)
}

// Abort ends the job, once it is listening. If no code has been sent yet, Run returns cause.
func (j *Job) Abort(cause error) { j.abort(cause) }

// Close frees the ports. Until then, a browser that asks again still sees the outcome.
func (j *Job) Close() {
	if j.attempt != nil {
		j.attempt.Close()
	}
}

func (j *Job) checkRequest(ctx context.Context) preflight {
	select {
	case <-ctx.Done():
		return preflight{}
	case <-time.After(min(j.CheckAfter, j.Settings.Timeout/2)):
	}

	mistake, isAccepted := doctor.Preflight(ctx, j.Manager, j.Settings)
	if mistake != nil {
		j.OnMistake(mistake)
	}
	return preflight{mistake: mistake, isAccepted: isAccepted}
}

// EventOf returns what a report of progress means to the state machine, which ignores one that repeats its state.
func EventOf(progress flow.Event) machine.Event {
	if progress.Stage == flow.Waiting {
		return machine.NotACode
	}
	return machine.Answer
}
