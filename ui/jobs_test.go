package ui

import (
	"context"
	"testing"

	tea "github.com/charmbracelet/bubbletea"
	"github.com/stretchr/testify/assert"
)

func sending(msgs ...tea.Msg) job {
	return func(_ context.Context, send func(tea.Msg)) {
		for _, msg := range msgs {
			send(msg)
		}
	}
}

func popAll(r *jobRunner) []tea.Msg {
	var msgs []tea.Msg
	for msg := r.pop(); msg != nil; msg = r.pop() {
		msgs = append(msgs, msg)
	}
	return msgs
}

func TestMessagesKeepTheirOrderAndStaleOnesAreDropped(t *testing.T) {
	r := newJobRunner(t.Context())
	r.start(sending("stale"))()
	r.push(anyGeneration, "kept")
	r.cancelAll()
	r.start(sending("first", "second"))()

	assert.Equal(t, []tea.Msg{"kept", "first", "second"}, popAll(r))
}

func TestAMessageOnItsWayWhenTheProgramQuitsIsNotLost(t *testing.T) {
	r := newJobRunner(t.Context())
	r.startCritical(sending("saved"))()
	r.waitForMessages() // Bubble Tea drops what this returns.
	r.shutdown()

	assert.Equal(t, []tea.Msg{"saved"}, popAll(r))
}
