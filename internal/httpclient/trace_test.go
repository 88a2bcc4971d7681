package httpclient

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"pgregory.net/rapid"

	"planday-connect/internal/protocol"
	_ "planday-connect/internal/testkit/seeded"
)

// secretPrefixLength is how much of a generated secret no encoding changes.
const secretPrefixLength = 12

// secrets are those of one sign-in.
type secrets struct {
	code     string
	verifier string
	refresh  string
	access   string
}

func drawSecrets(t *rapid.T) secrets {
	secret := rapid.StringMatching(`[A-Z0-9]{12}[A-Za-z0-9/+=&%"'<>\\_.~-]{0,30}`)
	return secrets{
		code:     secret.Draw(t, "code"),
		verifier: secret.Draw(t, "verifier"),
		refresh:  secret.Draw(t, "refresh"),
		access:   secret.Draw(t, "access"),
	}
}

// drawTokenResponse returns a body that also echoes secrets under a harmless name.
func drawTokenResponse(t *rapid.T, s secrets) []byte {
	if rapid.Bool().Draw(t, "form") {
		form := url.Values{
			"access_token":  {s.access},
			"refresh_token": {s.refresh},
			"note":          {s.code},
		}
		return []byte(form.Encode())
	}

	// The padding comes first, and moves the secrets across the point where a body is cut.
	padding := rapid.IntRange(0, 2*maxBodyShown).Draw(t, "padding")
	body, err := json.Marshal(map[string]string{
		"a":             strings.Repeat(" ", padding),
		"access_token":  s.access,
		"refresh_token": s.refresh,
		"note":          "for " + s.code + " and " + s.verifier,
	})
	require.NoError(t, err)
	return body
}

func codeExchange(s secrets, response []byte) Entry {
	return Entry{
		Request: Post(protocol.Refresh, "https://id.example.com/token",
			url.Values{"code": {s.code}, "code_verifier": {s.verifier}}),
		Reply: Reply{
			Status: http.StatusOK,
			Header: http.Header{
				"Location":   {"/x?y=" + url.QueryEscape(s.code)},
				"Set-Cookie": {s.access},
			},
			Body: response,
		},
	}
}

func failedAPICall(s secrets) Entry {
	req := Get(protocol.Call, "https://api.example.com/?echo="+url.QueryEscape(s.refresh))
	req.Header.Set("Authorization", "Bearer "+s.access)
	return Entry{Request: req, Err: fmt.Errorf("refused %s", s.access)}
}

func TestNoSecretSurvivesRedaction(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := drawSecrets(t)
		trace := &Trace{}
		trace.record(codeExchange(s, drawTokenResponse(t, s)))
		trace.record(failedAPICall(s))

		var redacted, revealed string
		for _, e := range trace.Entries() {
			redacted += trace.Format(e, false) + trace.Curl(e, false) + e.Reply.Summary(trace.Secrets.Text)
			revealed += trace.Format(e, true)
		}

		for _, secret := range []string{s.code, s.verifier, s.refresh, s.access} {
			assert.NotContains(t, redacted, secret[:secretPrefixLength])
			assert.Contains(t, revealed, secret[:secretPrefixLength])
		}
	})
}

func TestCurlReadsSecretsFromTheEnvironment(t *testing.T) {
	const want = `curl -i -X POST https://id.example.com/token` +
		` -H 'Accept: application/json'` +
		` -H 'Content-Type: application/x-www-form-urlencoded'` +
		` --data-urlencode 'client_id=it'\''s'` +
		` --data-urlencode "refresh_token=$PLANDAY_REFRESH_TOKEN"`
	form := url.Values{"client_id": {"it's"}, "refresh_token": {"abcdefgh"}}
	entry := Entry{Request: Post(protocol.Refresh, "https://id.example.com/token", form)}

	var trace Trace
	assert.Equal(t, want, trace.Curl(entry, false))
}

func TestCurlReadsAnAPICallsBodyFromAFile(t *testing.T) {
	header := http.Header{"Content-Type": {"application/json"}}
	write := Request{Method: http.MethodPost, URL: "https://api.example.com/shifts", Header: header, Data: true}

	var trace Trace
	assert.Contains(t, trace.Curl(Entry{Request: write}, false), " -d @body.json")
}

func TestTraceKeepsNoDataAndDoesNotGrow(t *testing.T) {
	trace := &Trace{}
	for range 3 * maxEntries {
		trace.record(Entry{
			Request: Request{Data: true, Body: []byte("in")},
			Reply:   Reply{Body: []byte("out")},
		})
	}

	entries := trace.Entries()
	assert.Len(t, entries, maxEntries)
	assert.Empty(t, entries[0].Request.Body)
	assert.Empty(t, entries[0].Reply.Body)
}

func TestAnUnknownNamesRandomValueIsHiddenInTheTraceAndInCurl(t *testing.T) {
	const secret, id = "k7Qw2ZpX9vLm4TnB8cRy1HdF", "Zq7b6YcLm2Xv9Rt4Kp8Wn3"
	header := http.Header{"X-Signature": {secret}, "Etag": {`W/"` + id + `"`}}
	entry := Entry{
		Request: Post(protocol.Refresh, "https://id.example.com/token?sig="+secret,
			url.Values{"rt": {secret}, "state": {"a " + id}}),
		Reply: Reply{Status: http.StatusOK, Header: header, Body: []byte(`{"refresh":"` + secret + `"}`)},
	}
	entry.Request.Header.Set("X-Signature", secret)

	var trace Trace
	assert.NotContains(t, trace.Format(entry, false)+trace.Curl(entry, false), secret)
	assert.Contains(t, trace.Format(entry, false), `Etag: W/"`+id)
	assert.Contains(t, trace.Curl(entry, false), "state=a "+id)
}
