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
	"planday-connect/internal/text"
)

func repeatTo(s string, size int) string { return strings.Repeat(s, size/len(s)+1) }

func TestAStepIsFoundWhereverAWindowEnds(t *testing.T) {
	const overlap = 64 << 10
	indented := strings.NewReplacer("{", "{\n  ", ",", ",\n  ", "}", "\n}").Replace(response)
	want := findings(t, indented)
	filler := repeatTo(strings.Repeat(" ", 99)+"\n", text.MaxSize)
	for _, start := range []int{text.MaxSize - overlap - 700, text.MaxSize - overlap + 100, text.MaxSize - 700} {
		assert.Equal(t, want, findings(t, filler[:start]+indented+filler[:2*overlap]), start)
	}
}

func TestEnormousParts(t *testing.T) {
	const secret = "Zq7Lm2Xv9Rt4Kp8Wn3Hb6Yc"
	echo := `{"error":"invalid_grant","error_description":"not ` + secret + `"}`
	filler := repeatTo(`{"n":1,"text":"nothing to see"},`, 2*text.MaxSize)
	leak := `{"api_key":"` + secret + `"}`
	failure := harEntry{URL: tokenURL, Status: 400, Reply: echo}
	download := harEntry{URL: "https://app.example/all", MimeType: "application/json", Reply: filler + leak}
	socket := `"_messages":[` + filler + filler + filler + leak + `],"response"`

	for name, input := range map[string]string{
		"a line":               "[" + filler + echo + "," + filler + leak + "]",
		"a body":               har(download, failure),
		"a body in Base64":     har(failure, harEntry{URL: download.URL, Reply: download.Reply}),
		"another HAR member":   strings.Replace(har(failure), `"response"`, socket, 1),
		"a great many secrets": echo + "\n" + manySecrets() + leak,
	} {
		t.Run(name, func(t *testing.T) {
			report := read(t, input)
			assert.Equal(t, diagnose.Kind("token/invalid_grant"), report.Problem.Kind)
			assert.Empty(t, leakedPiece(render(t, report, false), secret))
		})
	}
}

// manySecrets returns more than the gate's index has room for.
func manySecrets() string {
	var log strings.Builder
	for n := range 16_000 {
		log.WriteString("secret=" + digest(fmt.Sprint(n)) + " ;\n")
	}
	return log.String()
}

func TestAFailureAmongTooManyStepsIsKept(t *testing.T) {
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
