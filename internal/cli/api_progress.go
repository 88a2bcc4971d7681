package cli

import (
	"fmt"
	"os"
	"strings"
	"time"

	"planday-connect/internal/desktop"
	"planday-connect/internal/text"
)

// progressInterval is the least time between lines of progress that stay on the screen.
const progressInterval = 5 * time.Second

// progress counts a list's rows on stderr. The zero value shows nothing.
type progress struct {
	terminal *os.File
	inPlace  bool // One line is rewritten, instead of a new one being added now and then.

	rows    int
	width   int // Of the line that is to be rewritten.
	shownAt time.Time
}

// showProgress turns progress on if stderr is a terminal, and has warnings make way for it.
func (c *apiCommand) showProgress() {
	if !desktop.IsTerminal(c.stderr) {
		return
	}
	// A program down a pipe may write to this terminal at any moment, and would run into an unfinished line.
	isShared := !desktop.IsTerminal(c.stdout) && !isRegularFile(c.stdout)
	c.progress = progress{
		terminal: c.stderr,
		inPlace:  !isShared && !c.flags.verbose && !c.isPlain(),
	}

	c.manager.Notify = func(notice string) {
		c.progress.clear()
		c.warn(notice)
	}
	c.manager.Warn = func(problem error) {
		c.progress.clear()
		c.warnOf(problem)
	}
}

func isRegularFile(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

// add counts more rows, out of a total that is zero if it is unknown.
func (p *progress) add(rows, total int) {
	p.rows += rows
	if p.terminal == nil {
		return
	}

	line := "Fetched " + text.Count(p.rows, "row")
	if total >= p.rows && total > 0 {
		line = fmt.Sprintf("Fetched %d of %s", p.rows, text.Count(total, "row"))
	}
	if p.inPlace {
		p.clear()
		fmt.Fprint(p.terminal, line)
		p.width = len(line)
		return
	}

	hasShownAny := !p.shownAt.IsZero()
	isDue := time.Since(p.shownAt) >= progressInterval
	if p.rows == total {
		isDue = hasShownAny
	}
	if isDue {
		fmt.Fprintln(p.terminal, line)
		p.shownAt = time.Now()
	}
}

// clear removes the line. It uses no escape sequence, which a classic Windows console would print.
func (p *progress) clear() {
	if p.width == 0 {
		return
	}
	fmt.Fprint(p.terminal, "\r"+strings.Repeat(" ", p.width)+"\r")
	p.width = 0
}
