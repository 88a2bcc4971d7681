package steps

import "planday-connect/internal/view"

func (a *Authorize) flowKey() Key {
	open := func() { a.flow = newFlowTab(a.theme, view.FlowTab(view.RequestDiagram(a.attempt.URL))) }
	return newKey("tab", "flow", "See what each part of the address means, and the steps to come").withHandler(open)
}

func (a *Authorize) stepKey() Key {
	if a.isStepping {
		return newKey("s", "no pause", "Exchange the code as soon as it comes").withAction(ToggleStep)
	}
	return newKey("s", "pause", "Pause before the exchange, to see it or copy it as curl").withAction(ToggleStep)
}

func (a *Authorize) flowKeys() []Key {
	back := newKey("esc", "address", "Go back to the address; tab does too").
		boundTo("esc", "tab", "enter").
		withHandler(a.showStatus)
	return append(a.flow.moveKeys(), back, helpKey(), quitKey())
}

func flowTitles(f Frame) []string {
	title := f.Title.Render("What this address asks for") + "  " + f.Dim.Render("The sign-in is still waiting.")
	return []string{title, ""}
}
