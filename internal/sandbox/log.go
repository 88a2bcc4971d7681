package sandbox

import (
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"planday-connect/internal/text"
)

const (
	maxQueuedLines = 4096
	closeTimeout   = time.Second
)

// Log writes lines in the background, so that a pipe that nobody reads stalls nothing.
// A line that finds the queue full is dropped and counted.
type Log struct {
	out       io.Writer
	queue     chan string
	dropped   atomic.Int64
	lastLines chan []string
	done      chan struct{}
}

// NewLog returns a log that writes to out until it is closed.
func NewLog(out io.Writer) *Log {
	l := &Log{
		out:       out,
		queue:     make(chan string, maxQueuedLines),
		lastLines: make(chan []string, 1),
		done:      make(chan struct{}),
	}
	go l.run()
	return l
}

// Print queues a line. It never waits.
func (l *Log) Print(line string) {
	select {
	case l.queue <- line:
	default:
		l.dropped.Add(1)
	}
}

// Close writes what is queued and then lastLines, unless the reader takes more than a moment over them.
func (l *Log) Close(lastLines []string) {
	l.lastLines <- lastLines
	select {
	case <-l.done:
	case <-time.After(closeTimeout):
	}
}

func (l *Log) run() {
	defer close(l.done)
	for {
		select {
		case line := <-l.queue:
			l.write(line)
			l.drain()
		case lines := <-l.lastLines:
			l.drain()
			for _, line := range lines {
				l.write(line)
			}
			return
		}
	}
}

// drain writes the lines that are queued, and then how many were dropped behind them.
func (l *Log) drain() {
	for range len(l.queue) {
		l.write(<-l.queue)
	}
	if dropped := l.dropped.Swap(0); dropped > 0 {
		l.write("The log was not being read, and dropped " + text.Count(int(dropped), "line") + ".")
	}
}

func (l *Log) write(line string) {
	_, _ = fmt.Fprintln(l.out, line) // The sandbox serves on without its log.
}
