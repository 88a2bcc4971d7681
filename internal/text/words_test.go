package text

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestRelative(t *testing.T) {
	now := time.Unix(1_800_000_000, 0)
	assert.Equal(t, "in 59 min", Relative(now.Add(3599*time.Second), now))
	assert.Equal(t, "3 h 5 min ago", Relative(now.Add(-185*time.Minute), now))
	assert.Equal(t, "in centuries", Relative(now.AddDate(5000, 0, 0), now))
}

func TestCountdown(t *testing.T) {
	assert.Equal(t, "59:59", Countdown(3599*time.Second))
	assert.Equal(t, "0:00", Countdown(-time.Second))
}

func TestSentence(t *testing.T) {
	assert.Equal(t, "The port is taken.", Sentence("the port is taken"))
	assert.Equal(t, `It says "No."`, Sentence(`it says "No."`))
	assert.Equal(t, "id_token is missing.", Sentence("id_token is missing"))
}

func TestNearest(t *testing.T) {
	assert.Equal(t, "shift:read", Nearest("Shifts:read", []string{"skill:read", "shift:read"}))
	assert.Empty(t, Nearest("banana", []string{"shift:read"}))
}
