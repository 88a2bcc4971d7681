package inspect_test

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/inspect"
	"planday-connect/internal/testkit/seeded"
	"planday-connect/internal/text"
)

func TestAnAddressThatATerminalWrappedIsJoined(t *testing.T) {
	address := authorizeURL(encodedRedirectURI, encodedScopes) + "&nonce=n0S6WzA2Mj7Yq1Lx4Tb9Kd3Vc8Hg5Rf"
	want := read(t, address).Fields
	for width := 40; width <= 120; width++ {
		input := wrap(address, width, "\n") + "\nWaiting for the callback"
		assert.Equal(t, fmt.Sprintf("%s", want), fmt.Sprintf("%s", read(t, input).Fields), input)
	}
}

func gzipped(t *testing.T, content io.Reader) string {
	var packed bytes.Buffer
	writer, err := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
	require.NoError(t, err)
	_, err = io.Copy(writer, content)
	require.NoError(t, err)
	require.NoError(t, writer.Close())
	return packed.String()
}

func TestAGzippedFileIsRead(t *testing.T) {
	for _, content := range []string{failedSignIn.log(), failedSignIn.har()} {
		packed := gzipped(t, strings.NewReader(content))
		assert.Equal(t, findings(t, content), findings(t, packed))
		assert.Equal(t, "gzip", read(t, packed).Layers[0])

		_, err := inspect.Read(packed[:len(packed)/2], expected)
		assert.ErrorContains(t, err, "the gzip file is cut short")
	}
}

func TestTheSizeLimitHoldsForWhatIsUnpacked(t *testing.T) {
	skipLargeInput(t)
	const mebibyte = 1 << 20
	part := gzipped(t, io.LimitReader(zeros{}, mebibyte))
	_, err := inspect.Read(strings.Repeat(part, inspect.MaxSize/mebibyte+1), expected)
	assert.ErrorContains(t, err, "larger than 100 MiB")
}

func isAddress(kind inspect.Kind) bool {
	return kind == inspect.CallbackURL || kind == inspect.AuthorizeURL
}

func FuzzRead(f *testing.F) {
	f.Add("HTTP/1.1 400 Bad\n\n{\"error\":\"\\u001b\"}")
	for _, path := range seeded.Sample(corpus(f), 10, 0) {
		f.Add(readFile(f, path))
	}
	f.Fuzz(func(t *testing.T, input string) {
		report, err := inspect.Read(input, expected)
		if err != nil {
			return
		}
		doc, err := text.JSON(report.Document(false))
		require.NoError(t, err)
		assert.True(t, json.Valid([]byte(doc)))
		assert.NotContains(t, render(t, report, true), "\x1b")
		assert.NotEmpty(t, report.Kind)
		assert.Equal(t, report.Kind == inspect.ErrorResponse, report.Problem != nil && !isAddress(report.Kind))

		// Whatever follows it, a named secret stays hidden.
		const secret = "Zq7Lm2Xv9Rt4Kp8Wn3Hb6Yc"
		planted := "\nrefresh_token=" + secret + " ;\n" + input + "\n/cb?code=a&state=" + secret
		assert.NotContains(t, everyOutput(t, "."+planted), secret)
	})
}

func TestAListOfNamesAndValuesIsRead(t *testing.T) {
	const list = `form=["grant_type", "refresh_token", "refresh_token", "short-token"]`
	report := read(t, list+"\n"+`reply: {"error":"invalid_grant","error_description":"unknown short-token"}`)
	assert.Len(t, report.Steps, 2)
	assert.NotContains(t, render(t, report, false), "short-token")
}

func TestADiscoveryDocumentIsNoStep(t *testing.T) {
	const discovery = `{"issuer":"https://id.example","grant_types_supported":["authorization_code","refresh_token"],` +
		`"response_types_supported":["code","token","id_token"],"response_modes_supported":["query"]}`
	asPython := strings.NewReplacer(`"`, "'", ",", ", ", `":`, "': ").Replace(discovery)
	for _, printed := range []string{discovery, asPython} {
		_, err := inspect.Read(printed, expected)
		require.Error(t, err, printed)

		log := newSignIn(0).log()
		assert.Len(t, read(t, "DEBUG metadata: "+printed+"\n"+log).Steps, len(read(t, log).Steps), printed)
	}
}

func TestManyPairsOutsideAListAreNotTooComplex(t *testing.T) {
	_, err := inspect.Read(strings.Repeat(`x "scope","a"`+"\n", 3000)+response, expected)
	assert.NoError(t, err)
}
