package redact

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestASecretIsHiddenWhetherOrNotItWaitedInTheBacklog(t *testing.T) {
	var s Set
	s.Add("first-harbour")
	s.Learn("refresh_token=second-meadow")
	for range 100 {
		s.Learn(strings.Repeat("padding ", 1000))
		assert.LessOrEqual(t, s.backlogSize, maxBacklog)
	}
	s.Add("third-lantern")
	s.Learn("refresh_token=fourth-orchard")

	got := s.Text("first-harbour, second-meadow, third-lantern, fourth-orchard.")
	assert.Equal(t, Hidden+", "+Hidden+", "+Hidden+", "+Hidden+".", got)
}

func TestNothingIsScannedUntilATextNeedsIt(t *testing.T) {
	var s Set
	s.Add("first-harbour")
	s.Learn("refresh_token=second-meadow")
	assert.Empty(t, s.known.pieces)

	assert.Equal(t, Hidden+", "+Hidden, s.Text("first-harbour, second-meadow"))
	assert.Empty(t, s.backlog)
}
