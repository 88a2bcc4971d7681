package cli

import (
	"context"
	"strings"
	"time"

	"planday-connect/internal/desktop"
	"planday-connect/internal/inspect"
	"planday-connect/internal/text"
)

// pasteGap is the longest pause between two lines of one paste.
const pasteGap = 100 * time.Millisecond

// readSecret returns all of a piped standard input or, at a terminal, one paste that is not echoed.
func (a *app) readSecret(ctx context.Context, prompt string) (string, error) {
	if !desktop.IsTerminal(a.stdin.File) {
		return readText(ctx, func() (string, error) { return text.Read(a.stdin.File) })
	}
	restoreEcho := a.stdin.DisableEcho()
	defer restoreEcho()
	a.printStderr(prompt)
	firstLine, _ := a.stdin.Line(ctx) // The end of input leaves it empty, which callers explain.
	var input strings.Builder
	input.WriteString(firstLine)

	// The other lines of a paste follow at once, and must not be left for the shell to run.
	for input.Len() <= text.MaxSize {
		line, ok := a.nextPastedLine(ctx)
		if !ok {
			return input.String(), ctx.Err()
		}
		input.WriteString("\n" + line)
	}
	return "", inspect.UnreadableInput(text.ErrTooLarge)
}

func (a *app) nextPastedLine(ctx context.Context) (line string, ok bool) {
	ctx, cancel := context.WithTimeout(ctx, pasteGap)
	defer cancel()
	line, err := a.stdin.Line(ctx)
	return line, err == nil
}

// readText runs a read that may block, until ctx ends, and explains its failure.
func readText(ctx context.Context, read func() (string, error)) (string, error) {
	input, err := desktop.ReadContext(ctx, read)
	if err != nil && ctx.Err() == nil {
		return "", inspect.UnreadableInput(err)
	}
	return input, err
}
