package cli

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"planday-connect/internal/desktop"
)

// progressInterval is the least time between lines of progress that stay on the screen.
const progressInterval = 5 * time.Second

// progress is a line on stderr that says how far a command has come. It is safe for concurrent use.
type progress struct {
	terminal *os.File // Nil if nothing is to be shown.
	inPlace  bool     // One line is rewritten, instead of a new one being added now and then.

	mu      sync.Mutex
	width   int // Of the line that is to be rewritten.
	shownAt time.Time
}

// startProgress returns a line that shows if stderr is a terminal, and has warnings make way for it.
// IsShared says that another program may write to that terminal, and would run into an unfinished line.
func (a *app) startProgress(isShared bool) *progress {
	if !desktop.IsTerminal(a.stderr) {
		return &progress{}
	}

	p := &progress{terminal: a.stderr, inPlace: !isShared && !a.flags.verbose && !a.isPlain()}
	a.notify = func(notice string) { p.makeWay(func() { a.warn(notice) }) }
	a.manager.Warn = func(problem error) { p.makeWay(func() { a.warnOf(problem) }) }
	return p
}

// show replaces the line with one that is no shorter.
func (p *progress) show(line string, isLast bool) {
	if p.terminal == nil {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()

	if p.inPlace {
		fmt.Fprint(p.terminal, "\r"+line)
		p.width = len(line)
		return
	}

	hasShownAny := !p.shownAt.IsZero()
	isDue := time.Since(p.shownAt) >= progressInterval
	if isLast {
		isDue = hasShownAny
	}
	if isDue {
		fmt.Fprintln(p.terminal, line)
		p.shownAt = time.Now()
	}
}

// makeWay removes the line, and keeps it away while write runs.
// It uses no escape sequence, which a classic Windows console would print.
func (p *progress) makeWay(write func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.width > 0 {
		fmt.Fprint(p.terminal, "\r"+strings.Repeat(" ", p.width)+"\r")
		p.width = 0
	}
	write()
}

func (p *progress) clear() { p.makeWay(func() {}) }
