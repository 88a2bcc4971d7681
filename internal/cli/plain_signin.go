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
	"planday-connect/internal/planday"
	"planday-connect/internal/qr"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// signIn runs a sign-in in plain lines, for login and the plain wizard. With a visitor, it is the demo.
func (a *app) signIn(ctx context.Context, visitor *sandbox.Visitor) error {
	for _, warning := range planday.ScopeWarnings(a.settings.Scopes) {
		a.warn(warning)
	}
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	attempt, err := a.manager.Begin(ctx, a.settings)
	if err != nil {
		return err
	}
	defer attempt.Close()
	if err := a.servePhonePage(attempt, visitor); err != nil {
		return err
	}

	restoreEcho := a.stdin.DisableEcho() // A pasted address holds a code.
	defer restoreEcho()
	a.printInstructions(attempt, visitor != nil)
	if !a.settings.NoBrowser && a.facts().SSH == "" {
		go a.openBrowser(attempt.URL)
	}

	pastes := newPasteReader(a, attempt, visitor)
	conn, err := a.awaitTokens(ctx, attempt, pastes, abort)
	if conn != nil {
		return a.printSignInResult(ctx, conn, err)
	}
	if cause := context.Cause(ctx); cause != nil {
		return cause
	}
	return err
}

// awaitTokens runs the attempt to its end, reading pastes meanwhile. It calls abort if the reader fails.
func (a *app) awaitTokens(
	ctx context.Context, attempt *connection.SignIn, pastes *pasteReader, abort context.CancelCauseFunc,
) (*connection.Connection, error) {
	readCtx, stopReading := context.WithCancel(ctx)
	defer stopReading()
	go func() {
		err := pastes.run(readCtx)
		if err != nil && readCtx.Err() == nil {
			abort(err)
		}
	}()

	// A long silence often means an error page that the callback never hears of.
	reminder := time.AfterFunc(view.CompareAfter, func() {
		a.printStderr(a.formatRows(view.CompareRows(a.settings)))
	})
	defer reminder.Stop()

	return attempt.Finish(ctx, func(event flow.Event) {
		switch {
		case event.Note != "":
			a.warn(event.Note)
			if event.Stage == flow.Waiting {
				pastes.countRefusal()
			}
		case event.Stage == flow.Exchanging:
			reminder.Stop()
			a.printStderr("Exchanging the code...")
		}
	})
}

// printInstructions says what to open, and how the answer will come back.
func (a *app) printInstructions(attempt *connection.SignIn, isDemo bool) {
	a.printStderr("Open this address and approve the request:\n\n" + attempt.URL + "\n\n")

	page := attempt.Phone.Status()
	if page.Served() {
		a.printStderr("Or finish on a phone, from this page:\n\n" + page.Link + "\n\n")
	}

	link := cmp.Or(page.Link, attempt.ShortURL, attempt.URL)
	switch a.settings.QR {
	case "blocks":
		a.printQRCode(link, qr.Blocks)
	case "dense":
		a.printQRCode(link, qr.Sextants)
	}

	rows := view.PhoneRows(page, a.settings, a.facts())
	rows = append(rows, view.RouteRows(attempt.Route, a.settings, a.facts())...)
	a.printStderr(a.formatRows(rows))
	if isDemo {
		a.printStderr("This is the sandbox. Type approve, untick or decline to submit its consent form.")
	}
	timeout := text.Duration(a.settings.Timeout)
	a.printStderr("Waiting up to " + timeout + ". What you paste here is not shown; end it with enter.")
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
	}
	lines := code.Draw(cells, theme.Plain(facts).Ink(false))
	a.printStderr(strings.Join(lines, "\n") + "\n\n")
}

func (a *app) openBrowser(address string) {
	if err := a.desktop().Open(address); err != nil {
		a.warn(err.Error() + "; open the address yourself")
	}
}

// printSignInResult reports a sign-in that got as far as tokens, and passes its error on.
func (a *app) printSignInResult(ctx context.Context, conn *connection.Connection, signInErr error) error {
	saveFailed := signInErr != nil && conn.Trusted()
	onlyInMemory := saveFailed && conn.HasRefreshToken() && conn.Rescued == ""
	if onlyInMemory && !a.flags.showSecrets && desktop.IsTerminal(a.stdin.File) {
		a.flags.showSecrets = a.askToShowToken(ctx)
	}
	if err := a.printSummary(conn.State, withClaims); err != nil {
		return err
	}
	return signInErr
}

func (a *app) askToShowToken(ctx context.Context) bool {
	a.printStderr("The refresh token could not be written anywhere. Type show to print it, or press enter to lose it.")
	answer, _ := a.stdin.Line(ctx) // No answer is a no.
	return strings.TrimSpace(answer) == "show"
}
