package cli

import (
	"context"
	"strings"

	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// printResult reports a sign-in that got as far as tokens, and passes its error on.
// The claims come first, so that the warnings, the summary and the next step are what stays on the screen.
func (w *plainWizard) printResult(ctx context.Context) error {
	state := w.conn.State
	form := w.formFromFlags()
	onlyInMemory := state.Trusted() && connection.HoldsOnlyCopy(state)
	if onlyInMemory && !form.showSecrets && desktop.IsTerminal(w.stdin.File) {
		form.showSecrets = w.askToShowToken(ctx)
	}

	if !form.json && state.IDToken != "" {
		w.printClaims(state, form.showSecrets)
	}
	if err := w.printSummary(state, form); err != nil {
		return err
	}
	if !form.json && w.err == nil {
		w.printNextStep(state, w.visitor != nil)
	}
	return w.err
}

// printClaims explains each claim only in the wizard. Login keeps to a line for each.
func (w *plainWizard) printClaims(state connection.State, showSecrets bool) {
	heading := "ID token"
	if !state.Trusted() {
		heading = "ID token, UNTRUSTED: anyone may have written these claims"
	}

	rows := []theme.Row{theme.Heading("", heading)}
	if w.isLogin {
		rows = append(rows, view.ClaimValueRows(state, w.now(), showSecrets)...)
	} else {
		rows = append(rows, view.ClaimRows(state, w.now(), showSecrets)...)
	}
	w.printRows(append(rows, theme.Row{}))
}

func (a *app) askToShowToken(ctx context.Context) bool {
	a.printStderr("The refresh token could not be written anywhere. Type show to print it, or press enter to lose it.")
	answer, _ := a.stdin.Line(ctx) // No answer is a no.
	return strings.TrimSpace(answer) == "show"
}
