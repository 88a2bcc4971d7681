package cli

import (
	"context"
	"slices"
	"strings"

	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/machine"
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

	if !form.json && !w.isLogin && w.machine.Previous == machine.Exchange {
		w.printFlow(form.showSecrets)
	}
	if !form.json && state.IDToken != "" {
		w.printClaims(state, form.showSecrets)
	}
	if err := w.printSummary(state, form); err != nil {
		return err
	}
	if w.machine.IsReconnecting() && connection.TakenBy(state) != nil {
		w.printStderr("\n" + w.formatRows([]theme.Row{view.NotReconnected(state)}))
	} else if !form.json && w.err == nil {
		w.printNextStep(state, w.visitor != nil)
	}
	return w.err
}

// printFlow shows the sign-in that ran. Someone who came to learn from it gets each step's parameters too.
func (w *plainWizard) printFlow(showSecrets bool) {
	diagram := view.Flow{Trace: w.manager.Web.Trace}.Diagram()
	lines := view.FlowLines(diagram)
	if w.step || w.visitor != nil {
		lines = view.ExplainedFlowLines(diagram, showSecrets)
	}
	w.printRows(slices.Concat([]theme.Row{theme.Heading("", "The flow")}, lines, []theme.Row{{}}))
}

// printStoppedFlow shows where a sign-in stopped, above the error that says why.
func (w *plainWizard) printStoppedFlow() {
	problem := diagnose.Explain(w.err)
	if w.isLogin || w.machine.State != machine.SignInProblem || problem.Exit == diagnose.ExitCancelled {
		return
	}
	diagram := view.Flow{Trace: w.manager.Web.Trace, SigningIn: true, Stopped: problem}.Diagram()
	w.printStderr(w.formatRows(view.FlowLines(diagram)))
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
