package view

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/connection"
)

func TestTheRemarkOnADuplicate(t *testing.T) {
	assert.Empty(t, duplicateNotes(connection.State{Name: "second"}))

	notes := duplicateNotes(connection.State{Name: "second", SameAs: "first"})
	require.Len(t, notes, 1)
	assert.Contains(t, notes[0], "profile first holds the same user and portal")
	assert.Contains(t, notes[0], "`planday-connect login --prompt login --replace --profile second`")
}
