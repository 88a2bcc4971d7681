package inspect

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/extract"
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
	unpacked, packing, err := unpack(&limitedReader{reader: r})
	if err != nil {
		return nil, UnreadableInput(err)
	}
	decoded, encoding, err := text.NewReader(unpacked)
	if err != nil {
		return nil, UnreadableInput(err)
	}

	secrets := cmp.Or(expected.Secrets, new(redact.Set))
	t := newTimeline()
	input, err := extract.Read(decoded, secrets, t.add)
	if err != nil {
		return nil, UnreadableInput(err)
	}
	t.finish()

	// Nothing is worded before this point, when the last secret is known.
	report := &Report{expected: expected, secrets: secrets}
	if err := report.explainInput(t, input); err != nil {
		return nil, redactProblem(diagnose.From(err), secrets)
	}
	if raised := t.leftovers.raised; raised.Raised != nil {
		report.addLibraryError(raised)
	}
	report.Layers = extract.MergeLayers(nil, slices.Concat([]string{packing, encoding}, report.Layers)...)
	report.checkInput(input)
	report.redactFindings()
	return report, nil
}

func (r *Report) explainInput(t *timeline, input extract.Input) error {
	r.checkRequests(t.events)
	switch {
	case len(t.events) > 1:
		return r.explainSteps(t)
	case len(t.events) == 0:
		return r.explainLeftovers(t.leftovers, input)
	case t.events[0].item.Kind == extract.TokenRequest && !t.events[0].failed() && t.leftovers.raised.Raised == nil:
		return diagnose.Newf("input", "this is a token request, not its response").
			WithHint("give what the server answered")
	default:
		return r.explainEvent(t.events[0])
	}
}

// checkInput says what about the input as a whole makes the findings less sure.
func (r *Report) checkInput(input extract.Input) {
	if input.IsLegacy || slices.Contains(r.Layers, extract.Windows1252) {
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
