package flow_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/flow"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

func TestEveryWayOfPastingTheRedirect(t *testing.T) {
	for name, copied := range map[string]func(address string) string{
		"whole":     func(a string) string { return a },
		"query":     func(a string) string { return a[strings.Index(a, "?")+1:] },
		"no scheme": func(a string) string { return strings.TrimPrefix(a, "http://") },
		"bare code": func(a string) string { return param(a, "code") },
		"wrapped":   func(a string) string { return " \"" + a[:60] + "\r\n  " + a[60:] + "#_=_\"\n" },
		"5 kB":      func(a string) string { return a + "&padding=" + strings.Repeat("q", 5000) },
	} {
		s := prepare(t).start()
		require.NoError(t, s.Paste(copied(s.callback())), name)
		<-s.ended
		require.NoError(t, s.err, name)
	}
}

func TestAPastedCodeIsDecodedOnce(t *testing.T) {
	codes := map[string]string{
		"code=a%252Fb%2Fc&state=STATE": "a%2Fb/c",
		"0123456789abcdef%2F+":         "0123456789abcdef/+",
	}
	for pasted, want := range codes {
		s := prepare(t)
		posted := make(chan string, 1)
		s.server.Intercept(planday.TokenPath, func(_ http.ResponseWriter, r *http.Request, _ http.Handler) {
			posted <- r.FormValue("code")
		})
		s.start()
		require.NoError(t, s.Paste(strings.ReplaceAll(pasted, "STATE", param(s.URL, "state"))))
		assert.Equal(t, want, <-posted)
	}
}

func TestABadPasteGetsAReasonAndAnotherTry(t *testing.T) {
	s := prepare(t).start()
	for pasted, reason := range map[string]string{
		"":                                    "empty",
		"hello":                               "neither an address nor a code",
		"this is a sentence of some length":   "neither an address nor a code",
		s.URL:                                 "the sign-in address",
		s.options.RedirectURI:                 "neither a code nor an error",
		"code=abc":                            "no state",
		"code=abc&state=other":                "another sign-in",
		"https://id.example/error?errorId=ab": "error page",
	} {
		assert.ErrorContains(t, s.Paste(pasted), reason)
	}
	assert.Zero(t, s.server.Count(planday.TokenPath))
	require.NoError(t, s.Paste("looks-like-a-code-but-is-none"))
	assert.Contains(t, <-s.notes, "did not accept that paste")
	assert.Contains(t, s.complete(), "Connected")
}

func TestABareCodeNeedsPKCE(t *testing.T) {
	s := prepare(t)
	s.options.Minimal = true
	assert.ErrorContains(t, s.start().Paste(param(s.callback(), "code")), "only safe with PKCE")
}

func FuzzPaste(f *testing.F) {
	client := newClient(f, testkit.NewSandbox(f, sandbox.Options{}).URL)
	options := flow.Options{RedirectURI: "https://app.example/", Minimal: true, Timeout: time.Hour}
	attempt, err := client.Begin(f.Context(), options)
	require.NoError(f, err)
	f.Cleanup(attempt.Close)
	f.Add("http://localhost/?code=a%2Fb&state=x#_=_")
	f.Add("error=access_denied&state=")
	f.Add("0123456789abcdef0123")
	f.Fuzz(func(t *testing.T, pasted string) {
		assert.Error(t, attempt.Paste(pasted), "without PKCE, nothing is taken that lacks the random state")
	})
}

func TestAPasteThatFindsNoRoomIsRefused(t *testing.T) {
	client := newClient(t, testkit.NewSandbox(t, sandbox.Options{}).URL)
	attempt, err := client.Begin(t.Context(), localOptions(t))
	require.NoError(t, err)
	defer attempt.Close()
	for range 10 { // Nothing runs the attempt, so none is taken off the queue.
		err = attempt.Paste("looks-like-a-code-but-is-none")
	}
	assert.ErrorContains(t, err, "still being tried")
}
