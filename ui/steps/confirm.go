package steps

import (
	tea "github.com/charmbracelet/bubbletea"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
)

// confirmation is an action that waits for a yes.
type confirmation struct {
	question string
	action   Action
	refusal  Action
}

// keys returns the only ones that work until the question is answered. Either answer calls dismiss.
func (c *confirmation) keys(dismiss func()) []Key {
	return []Key{
		newKey("y", "yes", "Go ahead").withAction(c.action).withHandler(dismiss),
		newKey("esc", "no", "Do nothing; n does too").
			boundTo("n", "esc", "enter", "q").
			withAction(c.refusal).
			withHandler(dismiss),
		helpKey(),
	}
}

func (c *confirmation) row() theme.Row { return theme.Heading(diagnose.Warn, c.question+" (y/n)") }

// question is a confirmation on top of any screen.
type question struct {
	confirmation
	over Step
}

// Ask returns a screen that shows another with a question. A yes is Next, and a no is Back.
func Ask(text string, over Step) Step {
	return &question{confirmation: confirmation{question: text, action: Next, refusal: Back}, over: over}
}

func (q *question) Keys() []Key { return q.keys(func() {}) }

func (q *question) Update(msg tea.KeyMsg) Action {
	action, _ := dispatch(q.Keys(), msg)
	return action
}

func (q *question) View(f Frame) []string {
	f.Notice = q.row()
	return q.over.View(f)
}
