package ui

import (
	"context"
	"sync"

	tea "github.com/charmbracelet/bubbletea"
)

// A job is I/O that runs in a command, and so must not touch the Model. It may send any number of messages.
type job func(ctx context.Context, send func(tea.Msg))

// jobRunner adds to Bubble Tea's commands what a sign-in needs of them:
//
//   - Messages arrive in the order in which they were sent, through one queue.
//   - cancelAll starts a new generation of jobs, and the messages of older ones are dropped.
//   - shutdown waits for the jobs that may hold a token, and leaves their messages in the queue.
//
// Only push may be called from outside the event loop.
type jobRunner struct {
	root       context.Context
	cancelRoot context.CancelFunc

	generation int
	ctx        context.Context // Of the current generation.
	cancel     context.CancelFunc

	// Each critical job holds a read lock. A WaitGroup would not do: Bubble Tea
	// may start a command while shutdown is waiting, or never.
	critical sync.RWMutex

	mu    sync.Mutex
	queue []queuedMsg
	ready chan struct{} // Signalled when the queue has grown.
}

type queuedMsg struct {
	generation int
	msg        tea.Msg
}

// anyGeneration marks a message that never goes stale.
const anyGeneration = -1

// queueReadyMsg says that there are messages to pop.
type queueReadyMsg struct{}

func newJobRunner(ctx context.Context) *jobRunner {
	r := &jobRunner{ready: make(chan struct{}, 1)}
	r.root, r.cancelRoot = context.WithCancel(ctx)
	r.ctx, r.cancel = context.WithCancel(r.root)
	return r
}

// start returns a command that runs j in the current generation.
func (r *jobRunner) start(j job) tea.Cmd {
	ctx := r.ctx
	generation := r.generation
	return func() tea.Msg {
		if ctx.Err() == nil {
			j(ctx, func(msg tea.Msg) { r.push(generation, msg) })
		}
		return nil
	}
}

// startCritical is start for a job that may hold the only copy of a token, which quitting must not cut off.
func (r *jobRunner) startCritical(j job) tea.Cmd {
	cmd := r.start(j)
	return func() tea.Msg {
		r.critical.RLock()
		defer r.critical.RUnlock()
		return cmd()
	}
}

// startLasting is startCritical for a job that keeps running, and whose messages stay valid, on any screen.
func (r *jobRunner) startLasting(j job) tea.Cmd {
	return func() tea.Msg {
		r.critical.RLock()
		defer r.critical.RUnlock()
		if r.root.Err() == nil {
			j(r.root, func(msg tea.Msg) { r.push(anyGeneration, msg) })
		}
		return nil
	}
}

// cancelAll cancels the jobs started so far, and makes their messages stale.
func (r *jobRunner) cancelAll() {
	r.cancel()
	r.generation++
	r.ctx, r.cancel = context.WithCancel(r.root)
}

// shutdown cancels every job, and waits for the critical ones.
func (r *jobRunner) shutdown() {
	r.cancelRoot()
	r.critical.Lock()
	defer r.critical.Unlock()
}

func (r *jobRunner) push(generation int, msg tea.Msg) {
	r.mu.Lock()
	r.queue = append(r.queue, queuedMsg{generation: generation, msg: msg})
	r.mu.Unlock()

	select {
	case r.ready <- struct{}{}:
	default: // A signal is already waiting.
	}
}

// pop returns the oldest message that is not stale, or nil.
func (r *jobRunner) pop() tea.Msg {
	r.mu.Lock()
	defer r.mu.Unlock()
	for len(r.queue) > 0 {
		oldest := r.queue[0]
		r.queue = r.queue[1:]
		if oldest.generation == r.generation || oldest.generation == anyGeneration {
			return oldest.msg
		}
	}
	return nil
}

// waitForMessages is a command. It leaves the messages in the queue, as Bubble Tea
// would lose one that was on its way when the program quit.
func (r *jobRunner) waitForMessages() tea.Msg {
	select {
	case <-r.ready:
		return queueReadyMsg{}
	case <-r.root.Done():
		return nil
	}
}
