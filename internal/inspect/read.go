package inspect

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/peel"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
)

// MaxSize is the most that is read from a file or a pipe.
const MaxSize = 100 << 20

// ErrTooLarge is the cause of the failure for input past MaxSize.
var ErrTooLarge = errors.New("it is larger than 100 MiB")

const acceptedInputHint = "give a JWT, a token response, a callback URL or an authorize URL, " +
	"or a log or HAR file that holds them"

// UnreadableInput reports input that was not read at all.
func UnreadableInput(cause error) error {
	problem := diagnose.Newf("input", "the input was not read: %s", text.Safe(cause.Error()))
	if errors.Is(cause, ErrTooLarge) {
		return problem.WithHint("give only the part from the sign-in to the failure")
	}
	return problem.WithHint("give one readable token, response or address, and nothing else")
}

// Read identifies and explains input.
func Read(input string, expected Expected) (*Report, error) {
	return ReadFrom(strings.NewReader(input), expected)
}

// ReadFrom is Read for a stream of up to MaxSize bytes, of which it holds only a little at a time.
func ReadFrom(r io.Reader, expected Expected) (*Report, error) {
	decoded, encoding, err := text.NewReader(&limitedReader{reader: r})
	if err != nil {
		return nil, UnreadableInput(err)
	}

	secrets := cmp.Or(expected.Secrets, new(redact.Set))
	t := newTimeline()
	input, err := peel.Read(decoded, secrets, t.add)
	if err != nil {
		return nil, UnreadableInput(err)
	}
	t.finish()

	// Nothing is worded before this point, when the last secret is known.
	report := &Report{expected: expected, secrets: secrets}
	if err := report.explainInput(t, input); err != nil {
		return nil, redactProblem(diagnose.From(err), secrets)
	}
	if encoding != "" {
		report.Peeled = peel.Merge([]string{encoding}, report.Peeled)
	}
	report.checkInput(input)
	report.redactFindings()
	return report, nil
}

func (r *Report) explainInput(t *timeline, input peel.Input) error {
	switch {
	case len(t.events) > 1:
		return r.explainSteps(t)
	case len(t.events) == 0:
		return r.explainLeftovers(t.leftovers, input)
	case t.events[0].item.Kind == peel.TokenRequest && !t.events[0].failed():
		return diagnose.Newf("input", "this is a token request, not its response").
			WithHint("give what the server answered")
	default:
		return r.explainEvent(t.events[0])
	}
}

// checkInput says what about the input as a whole makes the findings less sure.
func (r *Report) checkInput(input peel.Input) {
	if input.IsLegacy || r.wasPeeled(peel.Windows1252) {
		r.Checks.Addf("encoding", diagnose.Warn,
			"some bytes are not UTF-8 and were read as the Windows-1252 code page, "+
				"so letters beyond ASCII may be wrong").
			SetNext("save the input as UTF-8")
	}
	if input.IsCut {
		r.Checks.Addf("input", diagnose.Warn,
			"the HAR file breaks off after entry %d, so later steps are missing", input.Entries)
	}
}

// limitedReader fails with ErrTooLarge, where an io.LimitedReader would end as if all had been read.
type limitedReader struct {
	reader io.Reader
	size   int
}

func (l *limitedReader) Read(p []byte) (int, error) {
	n, err := l.reader.Read(p)
	l.size += n
	if l.size > MaxSize {
		return 0, ErrTooLarge
	}
	return n, err
}
