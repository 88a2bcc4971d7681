package cli

import (
	"context"
	"errors"
	"fmt"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/doctor"
	"planday-connect/internal/inspect"
	"planday-connect/internal/machine"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/signin"
)

// These end a question or a wait at the user's wish.
var (
	errBack      = errors.New("the user went back")
	errWantsDemo = errors.New("the user chose the demo")
)

// plainWizard runs the wizard's state machine with plain prompts. It stops at the first result or problem, since other
// commands do the rest. The login command uses it too, and is asked nothing.
type plainWizard struct {
	*app
	machine machine.Machine
	entered config.Settings  // Those that it began with, and the answers since.
	visitor *sandbox.Visitor // Set in the demo.
	step    bool             // A sign-in pauses before the exchange.
	isLogin bool             // The command line has answered every question.

	// These answers are not part of the settings.
	refreshToken string
	newAppID     string
	savedName    string
	toExplain    string

	// These are the results of the latest job.
	conn    *connection.Connection
	mistake *doctor.Mistake
	pause   *signin.Pause
	report  *inspect.Report
	err     error
}

// run asks each state's questions until the machine reaches an outcome, and prints that.
func (w *plainWizard) run(ctx context.Context) error {
	for {
		var ask func(context.Context) (machine.Event, error)
		switch w.machine.State {
		case machine.App:
			ask = w.askForApp
		case machine.Scopes:
			ask = w.askForScopes
		case machine.CreateApp:
			ask = w.askForNewApp
		case machine.Token:
			ask = w.askForToken
		case machine.Explain:
			ask = w.askWhatToExplain
		case machine.Result:
			if !w.conn.Rejected {
				return w.printResult(ctx)
			}
			ask = w.askToReconnect
		case machine.Inspection, machine.Viewer:
			return w.printReport(w.report)
		case machine.SignInProblem, machine.ImportProblem, machine.CallProblem:
			w.printStoppedFlow()
			return w.err
		case machine.Connections, machine.Checking, machine.Tour, machine.Touring: // These need the screens.
		case machine.Preparing, machine.Authorize, machine.Paused, machine.Exchange, machine.Importing, machine.Busy:
			// These last only while a job runs, and fire runs each job to its end.
		}
		if ask == nil {
			return fmt.Errorf("the plain wizard has no question for the state %s", w.machine.State)
		}
		if w.isLogin {
			w.fire(ctx, machine.Next)
			continue
		}

		event, err := ask(ctx)
		if errors.Is(err, errBack) {
			event = machine.Back
		} else if err != nil {
			return err
		}
		w.fire(ctx, event)
	}
}

// subject returns the settings of what the user last tried: a saved connection, or else what was entered.
func (w *plainWizard) subject() config.Settings {
	if w.machine.State == machine.Result && w.machine.Previous == machine.App {
		return w.conn.Settings()
	}
	return w.entered
}

// fire looks the event up in the table, and runs the job that this starts to its end.
func (w *plainWizard) fire(ctx context.Context, event machine.Event) {
	var effect machine.Effect
	w.machine, effect = w.machine.On(event)

	switch effect {
	case machine.SignIn:
		w.conn, w.err = w.signIn(ctx)
		w.fire(ctx, w.connectionEvent())
	case machine.SendCode:
		w.pause.Send()
	case machine.Import:
		w.conn, w.err = signin.Import(ctx, w.manager, w.entered, w.refreshToken)
		w.fire(ctx, w.connectionEvent())
	case machine.Open:
		w.conn, w.err = w.manager.Open(ctx, w.savedName)
		w.fireUnlessRefused(ctx, machine.Connected)
	case machine.Inspect:
		expected := inspect.Expected{ClientID: w.entered.ClientID, Issuer: w.entered.Issuer, Now: w.now()}
		w.report, w.err = inspect.ReadAnswer(w.toExplain, false, expected)
		w.fireUnlessRefused(ctx, machine.Explained)
	case machine.SignInAgain, machine.SignInByPaste, machine.SignInAsOther, machine.CheckSigner, machine.StartCall,
		machine.StopCall, machine.PlayScene, machine.Check:
		// These need the screens, or follow a result or a problem, where the plain wizard ends.
	}
}

// connectionEvent says how a sign-in or an import ended. A connection is shown even if it comes with an error.
func (w *plainWizard) connectionEvent() machine.Event {
	switch {
	case w.conn != nil:
		return machine.Connected
	case !errors.Is(w.err, errBack):
		return machine.Failed
	case w.mistake != nil && w.mistake.Field != doctor.FieldScopes:
		return machine.EditApp
	default:
		return machine.Back
	}
}

// fireUnlessRefused says why the job could not use an answer, which is then asked for again.
func (w *plainWizard) fireUnlessRefused(ctx context.Context, event machine.Event) {
	if w.err != nil {
		w.printStderr(diagnose.Explain(w.err).Brief())
		return
	}
	w.fire(ctx, event)
}
