package ui

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/desktop"
	"planday-connect/internal/machine"
	"planday-connect/internal/theme"
	"planday-connect/ui/steps"
)

func TestEveryStateHasARow(t *testing.T) {
	m := &Model{screens: newScreens(Options{Theme: theme.Detect(desktop.Facts{})})}
	for _, state := range machine.States() {
		var row stateRow
		assert.NotPanics(t, func() { row = m.rowOf(state) }, "add a row for %s to rowOf", state)
		assert.NotEqual(t, steps.Step(nil), row.screen, "the row for %s needs a screen", state)
		assert.Equal(t, state.IsProblem(), row.stage == "", "every state but a problem needs a stage: %s", state)
	}
}
