package steps

import (
	"slices"

	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/signin"
	"planday-connect/internal/theme"
	"planday-connect/internal/view"
)

// Paused shows the exchange that is about to be sent.
type Paused struct {
	pause *signin.Pause
	flow  *flowTab
}

// NewPaused returns the screen, on the step that waits.
func NewPaused(t *theme.Theme, pause *signin.Pause, trace *httpclient.Trace) *Paused {
	diagram := view.Flow{Trace: trace, Held: &pause.Exchange}.Diagram()
	return &Paused{pause: pause, flow: newFlowTab(t, view.FlowTab(diagram))}
}

// Copied returns the text for a Copy action.
func (p *Paused) Copied() string { return p.pause.Curl() }

// Keys implements Step.
func (p *Paused) Keys() []Key {
	const aboutCurl = "Copy the exchange as a curl command, with its code; running that spends the code"
	keys := []Key{
		newKey("enter", "send", "Send the code, and get the tokens").withAction(Next),
		newKey("c", "as curl", aboutCurl).withAction(Copy),
	}
	keys = append(keys, p.flow.browseKeys()...)
	last := []Key{revealKey(p.flow.reveal, p.flow.show), backKey("Go back, and send nothing"), helpKey(), quitKey()}
	return append(keys, withoutKeys(last, keys)...)
}

// Update implements Step.
func (p *Paused) Update(msg tea.KeyMsg) Action {
	action, _ := dispatch(p.Keys(), msg)
	return action
}

// Layout implements Layouter.
func (p *Paused) Layout(f Frame) { p.flow.layout(f, p.titles(f)) }

// View implements Step.
func (p *Paused) View(f Frame) []string { return p.flow.view(f, p.titles(f)) }

func (p *Paused) titles(f Frame) []string {
	title := f.Title.Render("Paused before the exchange.") + " " +
		f.Dim.Render("The code has come, and is not sent yet.")
	return slices.Concat([]string{title}, f.render(view.CodeLifeRow(p.pause.Since, f.Now)), []string{""})
}
