package inspect_test

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
	"planday-connect/internal/testkit/seeded"
	"planday-connect/internal/text"
)

func repeatTo(s string, size int) string { return strings.Repeat(s, size/len(s)+1) }

// In a long text only the lines around a clue are scanned, so each message needs one.
func TestALongLogGivesWhatAShortOneDoes(t *testing.T) {
	filler := repeatTo(strings.Repeat("n", 9999)+"\n", text.MaxSize) + strings.Repeat("\n", 100)
	for round, payload := range payloads() {
		want := findings(t, payload)
		for _, w := range seeded.Sample(wrappers, len(wrappers), round) {
			assert.Equal(t, want, findings(t, filler+w.wrap(payload)), "%s: %s", w.name, payload)
		}
	}
}

func TestALongLogKeepsItsLineNumbers(t *testing.T) {
	noise := repeatTo(noiseLog, text.MaxSize)
	noiseLines := strings.Count(noise, "\n")
	report := read(t, noise+strings.Join(failedSignIn.lines(), "\n"+noise))
	require.Len(t, report.Steps, 4)
	for i, step := range report.Steps {
		assert.Equal(t, (i+1)*(noiseLines+1), step.Line)
	}
}

func TestEnormousParts(t *testing.T) {
	skipLargeInput(t)
	filler := repeatTo(`{"n":1,"text":"nothing to see"},`, 2*text.MaxSize)
	failure := harEntry{URL: tokenURL, Status: 400, Reply: refusal}
	download := harEntry{URL: "https://app.example/all", MimeType: "application/json", Reply: filler}
	socket := `"_messages":[` + filler + `{}],"response"`

	for name, input := range map[string]string{
		"a line":             "[" + filler + refusal + "," + filler + "{}]",
		"a body":             har(download, failure),
		"a body in Base64":   har(failure, harEntry{URL: download.URL, Reply: download.Reply}),
		"another HAR member": strings.Replace(har(failure), `"response"`, socket, 1),
	} {
		t.Run(name, func(t *testing.T) {
			assert.Equal(t, diagnose.Kind("token/invalid_grant"), read(t, input).Problem.Kind)
		})
	}
}

func TestAFailureAmongTooManyStepsIsKept(t *testing.T) {
	skipLargeInput(t)
	const signIns = 3000
	var log strings.Builder
	for n := 1; n <= signIns; n++ {
		s := newSignIn(n)
		fmt.Fprintf(&log, "%s\n{\"access_token\":\"a%d\"}\n", s.exchange(), n)
		if n == signIns/3 {
			log.WriteString(failedSignIn.log() + "\n")
		}
	}
	log.WriteString(newSignIn(500).exchange())

	report := read(t, log.String())
	assert.Equal(t, diagnose.CodeRefused, report.Problem.Kind)
	assert.Equal(t, []string{"flow.redirect_uri", "flow.code_reuse"}, faults(report))
	assert.LessOrEqual(t, len(report.Steps), 200)
	assert.Equal(t, 2*signIns+5, len(report.Steps)+report.StepsLeftOut)
	assert.Contains(t, report.Checks.Get("steps").Message, "left out")
}

type zeros struct{}

func (zeros) Read(p []byte) (int, error) {
	clear(p)
	return len(p), nil
}

func TestTheSizeLimit(t *testing.T) {
	skipLargeInput(t)
	padded := func(size int) io.Reader {
		return io.LimitReader(io.MultiReader(strings.NewReader(refusal), zeros{}), int64(size))
	}
	_, err := inspect.ReadFrom(padded(inspect.MaxSize), expected)
	require.NoError(t, err)
	_, err = inspect.ReadFrom(padded(inspect.MaxSize+1), expected)
	assert.ErrorContains(t, err, "larger than 100 MiB")
}

// largeLog has a sign-in after every 500 lines of noise, and ends with one that fails.
func largeLog(size int) string {
	var log strings.Builder
	for n := 1; log.Len() < size; n++ {
		log.WriteString(strings.Repeat(noiseLog, 100) + newSignIn(n).log() + "\n")
	}
	return log.String() + failedSignIn.log()
}

// largeHAR is mostly scripts, data and images, and ends with a sign-in that fails.
func largeHAR(size int) string {
	const bodySize = 100_000
	script := repeatTo(noiseEntries[0].Reply, bodySize)
	page := append([]harEntry{
		{URL: "https://app.example/a.js", MimeType: "text/javascript", Reply: script},
		{URL: "https://app.example/a", MimeType: "application/json", Reply: repeatTo(`{"id":7,"name":"A"},`, bodySize)},
		{URL: "https://app.example/a.png", Reply: repeatTo("\x89PNG\x00\x01\xfe", bodySize)},
	}, noiseEntries...)
	entries := slices.Repeat(page, size/len(har(page...))+1)
	return har(append(entries, failedSignIn.entries()...)...)
}

func BenchmarkLog(b *testing.B) { benchmarkSizes(b, largeLog) }

func BenchmarkHAR(b *testing.B) { benchmarkSizes(b, largeHAR) }

func benchmarkSizes(b *testing.B, generate func(size int) string) {
	for _, megabytes := range []int{10, 100} {
		b.Run(fmt.Sprintf("%dMB", megabytes), func(b *testing.B) {
			input := generate(megabytes * 1_000_000)
			b.SetBytes(int64(len(input)))
			for b.Loop() {
				report, err := inspect.Read(input, expected)
				require.NoError(b, err)
				require.Equal(b, diagnose.CodeRefused, report.Problem.Kind)
			}
		})
	}
}
