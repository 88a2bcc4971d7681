package steps

import (
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// NewProblem returns the screen that explains a failure. Extra rows follow the explanation.
func NewProblem(
	t *theme.Theme, d *diagnose.Diagnosis, extra []theme.Row, trace *httpclient.Trace, afterSignIn bool,
) *Tabs {
	canPaste := d.Kind == diagnose.PortInUse || d.Kind == diagnose.CannotListen

	rows := view.ProblemRows(d)
	if canPaste {
		offer := theme.Heading("", "Or press p to go on without the port, and paste the browser's address.")
		rows = append(rows, theme.Row{}, offer)
	}
	if len(extra) > 0 {
		rows = append(rows, theme.Row{})
		rows = append(rows, extra...)
	}

	screen := newProblemTabs(t, rows, view.Flow{Trace: trace, SigningIn: !afterSignIn, Stopped: d})
	screen.leadingKeys = problemKeys(canPaste, afterSignIn)
	return screen
}

// NewTokenProblem is NewProblem for a Token that could not be proven.
func NewTokenProblem(t *theme.Theme, d *diagnose.Diagnosis, trace *httpclient.Trace) *Tabs {
	screen := newProblemTabs(t, view.ProblemRows(d), view.Flow{Trace: trace, Stopped: d})
	screen.leadingKeys = []Key{
		retryKey(),
		newKey("esc", "edit", "Go back to the App ID and the Token, which are kept").
			boundTo("esc", "e").
			withAction(Back),
	}
	if d.Kind == diagnose.ImportRefused { // The same Token would be refused again.
		screen.leadingKeys[0] = newKey("enter", "another Token", "Go back, to paste another Token").withAction(Back)
	}
	return screen
}

// NewRefusedProblem is NewProblem for a connection that only reconnecting can mend.
func NewRefusedProblem(t *theme.Theme, d *diagnose.Diagnosis, trace *httpclient.Trace) *Tabs {
	refusal := *d
	refusal.Next = "press enter to reconnect, with the same app and scopes"
	screen := newProblemTabs(t, view.ProblemRows(&refusal), view.Flow{Trace: trace, Stopped: d})
	screen.leadingKeys = []Key{reconnectKey("enter").boundTo("enter", "r"), backKey("Go back to the connection")}
	return screen
}

// NewMistakeProblem is NewProblem for an attempt whose screen had found the mistake, so that nothing need be guessed.
func NewMistakeProblem(d *diagnose.Diagnosis, attempt *Authorize, trace *httpclient.Trace) *Tabs {
	rows := []theme.Row{
		theme.Heading(diagnose.Fail, text.Sentence(d.What)),
		{},
		theme.Heading("", "Check "+blamedField(attempt.mistake)),
		theme.Paragraph("", attempt.mistake.Sentence),
		theme.Paragraph("", attempt.mistakeAdvice()),
	}

	screen := newProblemTabs(attempt.theme, rows, view.Flow{Trace: trace, SigningIn: true, Stopped: d})
	retry := retryKey().boundTo("enter") // The mistake may have a use for r.
	screen.leadingKeys = append(attempt.mistakeKeys(), retry, backKey("Give up this sign-in, and go back"))
	return screen
}

func newProblemTabs(t *theme.Theme, rows []theme.Row, flow view.Flow) *Tabs {
	problem := theme.StaticTab("Problem", rows)
	problem.Aside = flow.Diagram()
	screen := NewTabs(t, []theme.Tab{problem, view.FlowTab(problem.Aside)})
	screen.trailingKeys = []Key{reportKey(), helpKey(), quitKey()}
	return screen
}

func retryKey() Key {
	return newKey("enter", "try again", "Try again with the same answers").boundTo("enter", "r").withAction(Next)
}

func problemKeys(canPaste, afterSignIn bool) []Key {
	keys := []Key{retryKey()}
	if canPaste {
		const about = "Go on without listening, and paste the address that the browser ends on"
		keys = append(keys, newKey("p", "paste instead", about).withAction(PasteOnly))
	}
	if afterSignIn {
		return append(keys, backKey("Go back to the connection"))
	}
	return append(keys,
		newKey("e", "edit app", "Change the App ID or redirect URL").withAction(EditApp),
		backKey("Give up this sign-in, and go back"),
	)
}
