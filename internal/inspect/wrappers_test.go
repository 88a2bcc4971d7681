package inspect_test

import (
	"encoding/base64"
	"fmt"
	"html"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/inspect"
	"planday-connect/internal/testkit/seeded"
	"planday-connect/internal/text"
)

const refusal = `{"error":"invalid_grant","error_description":"The code has expired, or was used: try again"}`

type wrapper struct {
	name string
	wrap func(string) string
}

// wrappers put on what package extract takes off.
var wrappers = []wrapper{
	{"Base64", toBase64},
	{"wrapped Base64", func(s string) string { return wrap(toBase64(s), 76, "\n") }},
	{"Base64 for addresses", func(s string) string { return base64.RawURLEncoding.EncodeToString([]byte(s)) }},
	{"percent-encoding", url.QueryEscape},
	{"return address", func(s string) string { return "/Login?ReturnUrl=" + url.QueryEscape(s) + "&x=1" }},
	{"JSON string", func(s string) string { return `"` + inJSON(s) + `"` }},
	{"JSON escapes", inJSON},
	{"structured log", func(s string) string { return `{"level":"info","msg":"` + inJSON(s) + `","pid":7}` }},
	{"logfmt", func(s string) string { return fmt.Sprintf("level=info msg=%q took=3ms", s) }},
	{"Python bytes", func(s string) string { return "b'" + pythonEscapes.Replace(s) + "'" }},
	{"HTML", func(s string) string { return "<pre>" + html.EscapeString(s) + "</pre>" }},
	{"shell", func(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }},
	{"CSV", func(s string) string { return `"` + strings.ReplaceAll(s, `"`, `""`) + `"` }},
	{"log prefix", eachLine("2026-03-02 09:00:01.250 INFO [main] app: %s")},
	{"Compose", eachLine("web-1  | %s")},
	{"Docker", dockerLog},
	{"mail", eachLine("> %s")},
	{"colours", eachLine("\x1b[1;32m%s\x1b[0m")},
	{"Markdown", func(s string) string { return "```text\n" + s + "\n```" }},
	{"other lines", func(s string) string { return "It's what I get:\n" + s + "\nThanks for any help." }},
}

var pythonEscapes = strings.NewReplacer(`\`, `\\`, "'", `\'`, "\n", `\n`, "\x1b", `\x1b`)

func toBase64(s string) string { return base64.StdEncoding.EncodeToString([]byte(s)) }

func eachLine(format string) func(string) string {
	return func(s string) string {
		lines := strings.Split(s, "\n")
		for i, line := range lines {
			lines[i] = fmt.Sprintf(format, line)
		}
		return strings.Join(lines, "\n")
	}
}

func dockerLog(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = `{"log":"` + inJSON(line) + `\n","stream":"stdout"}`
	}
	return strings.Join(lines, "\n")
}

func payloads() []string {
	return []string{
		response,
		strings.NewReplacer("{", "{\n  ", ",", ",\n  ", "}", "\n}").Replace(response),
		refusal,
		`{'error': 'invalid_client', 'state': None}`,
		"error             : invalid_grant\nerror_description : It has expired",
		"HTTP/1.1 400 Bad Request\nContent-Type: application/json\n\n" + refusal,
		accessToken,
		"Authorization: Bearer " + idToken,
		callback,
		"http://localhost/cb?error=access_denied&state=s",
		authorizeURL(encodedRedirectURI, "openid"),
		authorizeURL(url.QueryEscape(encodedRedirectURI), encodedScopes),
		failedSignIn.log(),
	}
}

// findings returns a report's JSON, without what depends on how the input was wrapped.
func findings(t require.TestingT, input string) string {
	report, err := inspect.Read(input, expected)
	require.NoError(t, err, input)
	doc := report.Document(true)
	doc.Layers = nil
	for i := range doc.Steps {
		doc.Steps[i].Layers = nil
		doc.Steps[i].Line = 0
	}
	encoded, err := text.JSON(doc)
	require.NoError(t, err)
	return encoded
}

func TestAPayloadGivesTheSameFindingsUnderEachWrapper(t *testing.T) {
	for _, payload := range payloads() {
		want := findings(t, payload)
		for _, c := range wrappers {
			assert.Equal(t, want, findings(t, c.wrap(payload)), "%s:\n%s", c.name, c.wrap(payload))
		}
	}
}

// With -tags full it tries every pair, so no seed can find one that fails.
func TestAPayloadGivesTheSameFindingsUnderAnyTwoWrappers(t *testing.T) {
	for round, payload := range payloads() {
		want := findings(t, payload)
		for _, inner := range wrappers {
			if inner.name == "Docker" { // Its log is a file, which nothing quotes.
				continue
			}
			for _, outer := range seeded.Sample(wrappers, len(wrappers), round) {
				assert.Equal(t, want, findings(t, outer.wrap(inner.wrap(payload))), "%s in %s", inner.name, outer.name)
			}
		}
	}
}

func TestTheLayersAreNamed(t *testing.T) {
	input := eachLine("> %s")("See:\n" + toBase64(html.EscapeString(`{'error': 'invalid_grant'}`)))
	report := read(t, input)
	want := []string{"mail quoting", "Base64", "HTML escapes", "a printed object"}
	assert.Equal(t, want, report.Document(false).Layers)
	assert.Contains(t, render(t, report, false), "Found in: mail quoting, Base64")
	assert.Empty(t, read(t, response).Layers)
}
