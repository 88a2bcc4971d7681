package view_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/planday"
	"planday-connect/internal/view"
)

func TestOnlyALonePathOverflowsATerminal(t *testing.T) {
	for line := range strings.Lines(view.OperationList(planday.Operations(), true)) {
		if len(strings.TrimSuffix(line, "\n")) > 80 {
			assert.Len(t, strings.Fields(line), 2, line)
		}
	}
}
