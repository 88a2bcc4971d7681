package view

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/connection"
)

func TestTheRemarkOnADuplicate(t *testing.T) {
	assert.Empty(t, DuplicateChecks(connection.State{Name: "second"}))

	checks := DuplicateChecks(connection.State{Name: "second", SameAs: "first"})
	require.Len(t, checks, 1)
	assert.Contains(t, checks[0].Message, "profile first holds the same user and portal")
	assert.Contains(t, checks[0].Next, "`planday-connect login --prompt login --replace --profile second`")
}
