package steps

import (
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// NewProblem returns the screen that explains a failure. Extra rows follow the explanation.
func NewProblem(t *theme.Theme, d *diagnose.Diagnosis, extra []theme.Row, trace *httpclient.Trace, afterSignIn bool) *Tabs {
	keys := []Key{bind("enter", "try again", "Try again with the same answers", "enter", "r").emits(Next)}
	rows := view.ProblemRows(d)
	if d.Kind == diagnose.PortInUse || d.Kind == diagnose.CannotListen {
		keys = append(keys, bind("p", "paste instead", "Go on without listening, and paste the address that the browser ends on").emits(PasteOnly))
		rows = append(rows, theme.Row{}, theme.Heading("", "Or press p to go on without the port, and paste the answer."))
	}
	if afterSignIn {
		keys = append(keys, bind("esc", "back", "Go back to the connection").emits(Back))
	} else {
		keys = append(keys, bind("e", "edit app", "Change the App ID or redirect URL").emits(EditApp), bind("esc", "back", "Go back to the scopes").emits(Back))
	}
	if len(extra) > 0 {
		rows = append(append(rows, theme.Row{}), extra...)
	}
	p := NewTabs(t, []theme.Tab{theme.StaticTab("Problem", rows), view.HTTPTab(trace)})
	p.first, p.own = keys, func() []Key { return []Key{reportKey(), helpKey(), quitKey()} }
	return p
}
