package cli

import (
	"context"
	"strings"
	"time"

	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
)

// takePastes offers each line of standard input to the attempt, and returns how many it took.
func (a *app) takePastes(ctx context.Context, signIn *connection.SignIn, visitor *sandbox.Visitor, giveUp context.CancelCauseFunc) (taken int) {
	decisions := map[string]sandbox.Decision{"approve": sandbox.Approve, "untick": sandbox.UntickOne, "decline": sandbox.Decline}
	var partial string // The start of an address that was wrapped over lines.
	for {
		line, err := a.in.Line(ctx)
		if err != nil {
			return taken
		}
		if decision, typed := decisions[strings.TrimSpace(line)]; typed && visitor != nil {
			if line, err = visitor.Consent(ctx, signIn.URL, decision); err != nil {
				giveUp(err)
				return taken
			}
		}
		if strings.Contains(line, "code=") {
			partial = ""
		}
		switch {
		case text.Trim(line) == "":
		case partial != "" && signIn.Paste(partial+line) == nil:
			partial, taken = "", taken+1
		default:
			if err := signIn.Paste(line); err == nil {
				taken++
			} else if a.warn(diagnose.Explain(err).Line()); strings.Contains(partial+line, "code=") {
				partial = text.Truncate(partial+line, text.MaxSize)
			}
		}
	}
}

// readInput returns all of a piped standard input, or one hidden line from a terminal.
func (a *app) readInput(ctx context.Context, prompt string) (string, error) {
	if !desktop.IsTerminal(a.in.File) {
		input, err := desktop.ReadContext(ctx, func() (string, error) { return text.Read(a.in.File) })
		if err != nil && ctx.Err() == nil {
			return "", inspect.UnreadableInput(err)
		}
		return input, err
	}
	defer a.in.DisableEcho()()
	a.say(prompt)
	input, _ := a.in.Line(ctx) // The end of input leaves it empty, which callers explain.
	// The other lines of a paste follow at once, and must not be left for the shell to run.
	for len(input) <= text.MaxSize {
		rest, cancel := context.WithTimeout(ctx, 100*time.Millisecond)
		line, err := a.in.Line(rest)
		if cancel(); err != nil {
			return input, ctx.Err()
		}
		input += "\n" + line
	}
	return "", inspect.UnreadableInput(text.ErrTooLarge)
}
