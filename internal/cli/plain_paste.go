package cli

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync/atomic"

	"planday-connect/internal/connection"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/text"
)

// consentWords are what can be typed in the demo, in place of a browser.
var consentWords = map[string]sandbox.Decision{
	"":        sandbox.Approve,
	"approve": sandbox.Approve,
	"untick":  sandbox.UntickOne,
	"decline": sandbox.Decline,
}

// pasteReader offers each line of standard input to a waiting sign-in.
//
// If nothing listens for the redirect or for a phone, the end of input must end the sign-in.
// But a paste that the attempt accepted may still be on its way to the server, so the reader
// first waits for each of those to be refused.
type pasteReader struct {
	stdin   *desktop.Input
	warn    func(problem error)
	attempt *connection.SignIn
	visitor *sandbox.Visitor // Nil outside the demo.

	canGoBack bool
	listening bool // An answer can also come by the callback or the phone page.

	isPaused    atomic.Bool // Lines then go to answerPause.
	answerPause func(ctx context.Context, line string) (isOver bool)

	partial  string        // The start of an address that was wrapped over lines.
	accepted int64         // Pastes that the attempt took.
	refused  atomic.Int64  // Those that the server then turned down.
	refusal  chan struct{} // Signals that refused has grown.
}

func newPasteReader(w *plainWizard, attempt *connection.SignIn) *pasteReader {
	return &pasteReader{
		stdin:       w.stdin,
		warn:        w.warnOf,
		attempt:     attempt,
		visitor:     w.visitor,
		canGoBack:   !w.isLogin,
		listening:   len(attempt.Route.Addresses) > 0 || attempt.Phone.Status().Served(),
		answerPause: w.answerPause,
		refusal:     make(chan struct{}, 1),
	}
}

// run reads until the input or ctx ends. It calls abort if the sign-in cannot succeed, or the user goes back.
func (r *pasteReader) run(ctx context.Context, abort context.CancelCauseFunc) {
	if err := r.read(ctx); err != nil {
		abort(err)
	}
}

func (r *pasteReader) read(ctx context.Context) error {
	for {
		line, err := r.stdin.Line(ctx)
		if errors.Is(err, io.EOF) {
			return r.endOfInput(ctx)
		}
		if err != nil {
			return err
		}
		if r.canGoBack && strings.TrimSpace(line) == backWord {
			return errBack
		}
		if r.isPaused.Load() {
			r.isPaused.Store(!r.answerPause(ctx, line))
			continue
		}

		decision, isConsent := consentWords[strings.TrimSpace(line)]
		if isConsent && r.visitor != nil {
			line, err = r.visitor.Consent(ctx, r.attempt.URL, decision)
			if err != nil {
				return err
			}
		}
		r.offer(line)
	}
}

// offer tries a line as the rest of a wrapped address, and then by itself.
func (r *pasteReader) offer(line string) {
	if text.Trim(line) == "" {
		return
	}
	if strings.Contains(line, "code=") { // A new address begins.
		r.partial = ""
	}
	joined := r.partial + line
	if r.partial != "" && r.attempt.Paste(joined) == nil {
		r.partial = ""
		r.accepted++
		return
	}

	err := r.attempt.Paste(line)
	if err == nil {
		r.accepted++
		return
	}
	r.warn(err)
	if strings.Contains(joined, "code=") {
		r.partial = text.Truncate(joined, text.MaxSize)
	}
}

// countRefusal notes that the sign-in is waiting again. It is called from another goroutine than run.
func (r *pasteReader) countRefusal() {
	r.refused.Add(1)
	select {
	case r.refusal <- struct{}{}:
	default: // A signal is already pending.
	}
}

// endOfInput returns an error once it is certain that no code can arrive.
func (r *pasteReader) endOfInput(ctx context.Context) error {
	if r.isPaused.Load() { // Nobody can say "send" any more.
		return context.Canceled
	}
	if r.listening {
		return nil
	}
	for r.refused.Load() < r.accepted {
		select {
		case <-r.refusal:
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return diagnose.Usagef("standard input has ended and nothing is listening, so no code can arrive").
		WithHint("paste the address on standard input, or pass --listen or --phone")
}
