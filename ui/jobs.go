package ui

import (
	"context"
	"sync"

	tea "github.com/charmbracelet/bubbletea"
)

// jobs runs the wizard's I/O. Every report comes through one channel, so they
// arrive in order, and carries its turn, so those of an abandoned attempt are dropped.
type jobs struct {
	root    context.Context
	stopAll context.CancelFunc
	events  chan tea.Msg
	running *sync.RWMutex // Read-locked by each job that Close must wait for.
	port    *sync.Mutex   // Held by the attempt that has the callback's port.

	turn int
	ctx  context.Context
	stop context.CancelFunc
}

// event is anything that came through the channel.
type event struct{ tea.Msg }

// report is a message from a job of one turn.
type report struct {
	turn int
	tea.Msg
}

// abandon cancels the current turn's jobs and begins a new turn.
func (j *jobs) abandon() {
	if j.stop != nil {
		j.stop()
	}
	j.turn++
	j.ctx, j.stop = context.WithCancel(j.root)
}

// job returns a command that runs work in the current turn. Work must not touch the Model.
func (j *jobs) job(work func(ctx context.Context, tell func(tea.Msg))) tea.Cmd {
	ctx, turn := j.ctx, j.turn
	return func() tea.Msg {
		if ctx.Err() == nil {
			work(ctx, func(msg tea.Msg) { j.post(report{turn, msg}) })
		}
		return nil
	}
}

// vital is job for work that may hold a token nobody else has, which quitting must not cut off.
func (j *jobs) vital(work func(ctx context.Context, tell func(tea.Msg))) tea.Cmd {
	cmd := j.job(work)
	return func() tea.Msg {
		j.running.RLock()
		defer j.running.RUnlock()
		return cmd()
	}
}

func (j *jobs) post(msg tea.Msg) {
	select {
	case j.events <- msg: // Even after the end, for Close to find.
	default:
		select {
		case j.events <- msg:
		case <-j.root.Done():
		}
	}
}

func (j *jobs) listen() tea.Msg {
	select {
	case msg := <-j.events:
		return event{msg}
	case <-j.root.Done():
		return nil
	}
}

// Close stops every job, frees the port, and returns how things ended.
func (m *Model) Close() Outcome {
	m.stopAll()
	m.running.Lock()
	defer m.running.Unlock()
	// A sign-in that was past its exchange has been saved meanwhile, and the user must hear of it.
	for len(m.events) > 0 {
		select {
		case msg := <-m.events:
			m.receive(msg)
		default:
		}
	}
	return m.outcome
}
