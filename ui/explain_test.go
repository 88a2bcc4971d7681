package ui_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/testkit/wizard"
)

func TestExplainVerifyAndPasteAnother(t *testing.T) {
	after(t, setup(), toExplain, func(t *testing.T, d *wizard.Driver) {
		tokens := d.IssueTokens()
		d.Resize(200, 500)
		d.Paste(tokens.Body)
		assert.Contains(t, d.Screen(), "press s to verify")

		for _, key := range []string{"s", "2", "3", "4"} {
			d.Press(key)
			for _, secret := range []string{tokens.RefreshToken, tokens.AccessToken, tokens.IDToken} {
				assert.NotContains(t, d.Screen(), secret[len(secret)-20:])
			}
		}
		d.Press("1")
		assert.Contains(t, d.Screen(), "signed with the issuer's RS256 key")

		d.Paste(`{"error":"invalid_grant"}`)
		assert.Contains(t, d.Screen(), "An error response")
		assert.NotContains(t, footer(d), "verify")
		d.Press("p")
		assert.NotContains(t, d.Screen(), "characters")
		assert.NoError(t, d.Stop().Err)
	})
}

func TestALateVerdictIsNotGivenToAnotherToken(t *testing.T) {
	after(t, setup(), toExplain, func(t *testing.T, d *wizard.Driver) {
		tokens := d.IssueTokens()
		d.Paste(tokens.IDToken)
		d.ManualDelivery = true
		d.Press("s")
		d.Paste(tokens.AccessToken)
		d.ManualDelivery = false
		d.Wait(time.Second)

		assert.Contains(t, d.Screen(), "A JWT: Access token")
		assert.NotContains(t, d.Screen(), "Verified")
	})
}

func TestAnIssuerThatDoesNotAnswerLeavesTheReport(t *testing.T) {
	after(t, setup(), toExplain, func(t *testing.T, d *wizard.Driver) {
		d.Paste(d.IssueTokens().IDToken)
		d.Hold(planday.DiscoveryPath)
		d.Press("s")
		d.Wait(2 * time.Minute)
		assert.Regexp(t, `(?s)A JWT: ID token.*not checked.*✗ `, d.Screen())
	})
}

func TestExplainTakesLinesThatComeAsKeys(t *testing.T) {
	after(t, setup(), toExplain, func(t *testing.T, d *wizard.Driver) {
		const secret = "VxLtcy_OWkWoPKqs4uFhTg"
		pasteKeyByKey(t, d, "{\r\t\"access_token\": \"q?\",\r\t\"refresh_token\": \""+secret+"\"\r}", secret)
		assert.Contains(t, d.Screen(), "A token response")
	})
}

func TestExplainReadsAFileOrSaysWhyNot(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("USERPROFILE", home)
	path := filepath.Join(home, "my reply.json")
	require.NoError(t, os.WriteFile(path, []byte(`{"error":"invalid_grant"}`), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(home, "empty"), nil, 0o600))
	longLog := strings.Repeat("the server is well\n", 60_000) + `{"error":"invalid_grant"}`
	require.NoError(t, os.WriteFile(filepath.Join(home, "long.log"), []byte(longLog), 0o600))

	typed := map[string]string{
		"~/my reply.json": "An error response",
		"~/long.log":      "An error response",
		"~/missing":       "That file cannot be opened",
		"~/empty":         "That file is empty",
		"~/":              "That is a folder",
		"":                "There is nothing to explain yet",
	}
	for name, want := range typed {
		after(t, setup(), toExplain, func(t *testing.T, d *wizard.Driver) {
			d.Press("tab")
			d.Press(strings.Split(name, "")...)
			d.Press("enter")
			d.Wait(time.Second)
			assert.Contains(t, d.Screen(), want, name)
		})
	}

	pasted := map[string]string{
		"'" + path + "' ":                   "An error response",
		strings.ReplaceAll(path, " ", `\ `): "An error response",
		strings.Repeat("a ", 1<<20):         "larger than 1 MiB",
	}
	for input, want := range pasted {
		after(t, setup(), toExplain, func(t *testing.T, d *wizard.Driver) {
			d.Paste(input)
			assert.Contains(t, d.Screen(), want)
		})
	}
}

func TestTheJSONTabCopiesWhatItShows(t *testing.T) {
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Visit(approve(t, d))
		d.Press("8", "c", "v", "c", "n", "c")

		var hidden, revealed wizard.TokenResponse
		require.NoError(t, json.Unmarshal([]byte(d.Copies[0]), &hidden))
		require.NoError(t, json.Unmarshal([]byte(d.Copies[1]), &revealed))
		assert.Equal(t, "[hidden, 64 characters]", hidden.RefreshToken)
		assert.Equal(t, d.Stop().RefreshToken, revealed.RefreshToken)
		assert.Regexp(t, `(?s)"iss".*"sub".*"FullName"`, d.Copies[2], "the token's own order")
	})
}
