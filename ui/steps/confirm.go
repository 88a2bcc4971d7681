package steps

import (
	"planday-connect/internal/diagnose"
	"planday-connect/internal/theme"
)

// confirmation is an action that waits for a yes.
type confirmation struct {
	question string
	action   Action
}

// keys returns the only ones that work until the question is answered. Either answer calls dismiss.
func (c *confirmation) keys(dismiss func()) []Key {
	return []Key{
		newKey("y", "yes", "Go ahead").withAction(c.action).withHandler(dismiss),
		newKey("n", "no", "Do nothing").boundTo("n", "esc", "enter", "q").withHandler(dismiss),
		helpKey(),
	}
}

func (c *confirmation) row() theme.Row { return theme.Heading(diagnose.Warn, c.question+" (y/n)") }
