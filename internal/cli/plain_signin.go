package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"
	"time"

	"planday-connect/flow"
	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/doctor"
	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/qr"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/signin"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// checkAfter delays the check of the authorize request, so that a quick scripted sign-in sends no extra requests.
const checkAfter = 3 * time.Second

// signIn runs the sign-in job, and offers it each line of standard input meanwhile.
func (w *plainWizard) signIn(ctx context.Context) (*connection.Connection, error) {
	for _, warning := range planday.ScopeWarnings(w.entered.Scopes) {
		w.warn(warning)
	}
	restoreEcho := w.stdin.DisableEcho() // A pasted address holds a code.
	defer restoreEcho()

	ctx, stopReading := context.WithCancel(ctx)
	defer stopReading()

	// A long wait often means that the browser shows an error page, which never redirects to the callback.
	comparison := w.formatRows(view.CompareRows(w.entered))
	reminder := time.AfterFunc(view.CompareAfter, func() { w.printStderr(comparison) })
	defer reminder.Stop()

	w.manager.Web.Trace.Clear()
	w.mistake = nil
	var pastes *pasteReader
	job := signin.Job{Manager: w.manager, Settings: w.entered, CheckAfter: checkAfter}
	job.SetStepping(w.step)
	job.OnPause = func(pause *signin.Pause) {
		reminder.Stop()
		w.pause = pause
		w.fire(ctx, machine.Held)
		pastes.isPaused.Store(true)
		w.printPause(pause)
	}
	job.OnListening = func(attempt *connection.SignIn) error {
		if err := w.announce(attempt); err != nil {
			return err
		}
		w.fire(ctx, machine.Listening)
		pastes = newPasteReader(w, attempt)
		go pastes.run(ctx, job.Abort)
		return nil
	}
	job.OnProgress = func(event flow.Event) {
		w.fire(ctx, signin.EventOf(event))
		if event.Stage == flow.Exchanging {
			reminder.Stop()
		}
		w.printProgress(event, pastes)
	}
	job.OnMistake = func(mistake *doctor.Mistake) {
		reminder.Stop()
		w.mistake = mistake
		w.printMistake(mistake)
	}
	defer job.Close()

	return job.Run(ctx)
}

// announce serves the phone page if that was asked for, prints the address, and opens it.
func (w *plainWizard) announce(attempt *connection.SignIn) error {
	if err := w.servePhonePage(attempt); err != nil {
		return err
	}
	w.printInstructions(attempt)
	if !w.entered.NoBrowser && w.facts().SSH == "" {
		go w.openBrowser(attempt.URL)
	}
	return nil
}

func (w *plainWizard) printProgress(event flow.Event, pastes *pasteReader) {
	switch {
	case event.Note != "":
		w.warnOfCheck(view.NoteCheck(event.Note))
		if event.Stage == flow.Waiting {
			pastes.countRefusal()
		}
	case event.Stage == flow.Exchanging:
		w.printStderr("Exchanging the code...")
	}
}

// printMistake leaves the sign-in waiting, since the finding rests on how Planday is believed to answer.
func (w *plainWizard) printMistake(mistake *doctor.Mistake) {
	w.warn(signin.Cause(mistake) + ", so expect an error page in the browser")
	if w.isLogin || mistake.Field == doctor.FieldPKCE {
		w.printStderr("hint: press ctrl+c to stop waiting, and " + signin.Remedy(mistake, w.entered))
		return
	}
	w.printStderr("hint: type " + backWord + " to change it")
}

// printInstructions says what to open, and how the answer will come back.
func (w *plainWizard) printInstructions(attempt *connection.SignIn) {
	w.printStderr("Open this address and approve the request:\n\n" + attempt.URL + "\n\n")

	page := attempt.Phone.Status()
	if page.Served() {
		w.printStderr("Or finish on a phone, from this page:\n\n" + page.Link + "\n\n")
	}

	link := cmp.Or(page.Link, attempt.ShortURL, attempt.URL)
	switch w.entered.QR {
	case "blocks":
		w.printQRCode(link, qr.Blocks)
	case "dense":
		w.printQRCode(link, qr.Sextants)
	}

	rows := view.PhoneRows(page, w.entered, w.facts())
	rows = append(rows, view.RouteRows(attempt.Route, w.entered, w.facts())...)
	w.printStderr(w.formatRows(rows))
	if w.visitor != nil {
		w.printConsent()
	}
	timeout := text.Duration(w.entered.Timeout)
	w.printStderr("Waiting up to " + timeout + ". What you paste here is not shown; end it with enter.")
}

// printConsent shows the demo's user what the administrator would be asked.
func (w *plainWizard) printConsent() {
	consent := sandbox.NewConsent(w.entered.ClientID, w.entered.Scopes)
	rows := []theme.Row{{}, theme.Heading("", "This is the sandbox. Its consent page asks: "+consent.Question)}
	for _, scope := range consent.Scopes {
		rows = append(rows, theme.Field(scope.Label, scope.Detail))
	}
	w.printStderr(w.formatRows(rows))
	w.printStderr("Press enter to approve, or type untick to withhold the last API scope, or decline.")
}

func (a *app) printQRCode(link string, cells qr.Cells) {
	code, err := qr.New(link)
	if err != nil {
		a.warn("the address is too long for a QR code")
		return
	}
	width, _ := code.Size(cells)
	columns := desktop.Columns(a.stderr)
	if columns > 0 && width > columns {
		const format = "the QR code needs %s, and would not scan if it wrapped; widen the window or try --qr dense"
		a.warn(fmt.Sprintf(format, text.Count(width, "column")))
		return
	}

	facts := a.facts()
	if !desktop.IsTerminal(a.stderr) {
		facts.Colors = 0
		facts.Light = false // That would take reverse video.
	}
	lines := code.Draw(cells, theme.Plain(facts).Ink(false))
	a.printStderr(strings.Join(lines, "\n") + "\n\n")
}

func (a *app) openBrowser(address string) {
	if err := a.desktop().Open(address); err != nil {
		a.warn(err.Error() + "; open the address yourself")
	}
}
