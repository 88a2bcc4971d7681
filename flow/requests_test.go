package flow_test

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

// unplugged stands where the network would be, so that Planday's addresses are never dialled.
type unplugged struct{}

func (unplugged) RoundTrip(*http.Request) (*http.Response, error) {
	return nil, errors.New("unplugged")
}

func TestPlandaysAuthorizeURLNeedsNoNetwork(t *testing.T) {
	const documented = "https://id.planday.com/connect/authorize?client_id=" + sandbox.AppID + "&response_type=code" +
		"&redirect_uri=https%3A%2F%2FApp.example%3A443%2Fa%2520b%2F%3Fx%3D1" +
		"&scope=openid%20offline_access%20shift:read%20employee:read&state=AAAAAAAAAAAAAAAAAAAAAA"
	// The challenge is the SHA-256 of 43 capital As, which is what 32 zero bytes encode to.
	const extras = "&nonce=AAAAAAAAAAAAAAAAAAAAAA" +
		"&code_challenge=DwBzhbb51LfusnSGBa_hqYSgo7-j8BTQnip4TOnlzRo&code_challenge_method=S256"
	for _, minimal := range []bool{true, false} {
		want := documented
		if !minimal {
			want += extras
		}
		client := newClient(t, planday.Issuer)
		client.Web.Transport = unplugged{}
		client.Rand = bytes.NewReader(make([]byte, 64))
		attempt, err := client.Begin(t.Context(), flow.Options{
			RedirectURI: "https://App.example:443/a%20b/?x=1",
			Scopes:      []string{"shift:read", "openid", "employee:read", "shift:read"},
			Minimal:     minimal,
		})
		require.NoError(t, err)
		attempt.Close()
		assert.Equal(t, want, attempt.URL)
		assert.Equal(t, "https://id.planday.com/connect/token", client.Endpoints.Token)
		assert.Equal(t, "https://id.planday.com/connect/revocation", client.Endpoints.Revoke)
		assert.Equal(t, "https://id.planday.com/.well-known/openid-configuration/jwks", client.Endpoints.Keys)
	}
}

func TestPostsAreExactlyAsDocumented(t *testing.T) {
	for _, minimal := range []bool{true, false} {
		s := prepare(t)
		s.options.Minimal = minimal
		bodies := make(chan string, 8)
		record := func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
			assert.Equal(t, "POST", r.Method)
			assert.Equal(t, "application/x-www-form-urlencoded", r.Header.Get("Content-Type"))
			assert.Empty(t, r.Header.Get("Authorization")+r.URL.RawQuery)
			body, _ := io.ReadAll(r.Body)
			bodies <- string(body)
			r.Body = io.NopCloser(bytes.NewReader(body))
			inner.ServeHTTP(w, r)
		}
		s.server.Intercept(planday.TokenPath, record)
		s.server.Intercept(planday.RevokePath, record)
		callback := s.start().callback()
		get(t, callback)
		<-s.ended
		require.NoError(t, s.err)
		refresh := s.result.Tokens.Refresh
		_, err := s.client.Refresh(t.Context(), refresh, func(string) { t.Error("the token did not rotate") })
		require.NoError(t, err)
		require.NoError(t, s.client.Revoke(t.Context(), refresh))

		verifier := `&code_verifier=[\w-]{43}`
		if minimal {
			verifier = ""
		}
		redirect := regexp.QuoteMeta(url.QueryEscape(s.options.RedirectURI))
		assert.Regexp(t, "^client_id="+sandbox.AppID+"&code="+param(callback, "code")+verifier+
			"&grant_type=authorization_code&redirect_uri="+redirect+"$", <-bodies)
		assert.Equal(t, "client_id="+sandbox.AppID+"&grant_type=refresh_token&refresh_token="+refresh, <-bodies)
		assert.Equal(t, "client_id="+sandbox.AppID+"&token="+refresh, <-bodies)
		assert.Empty(t, bodies)
	}
}

func TestASignInUsesOneConnectionHoweverSoonTheBrowserAnswers(t *testing.T) {
	s := prepare(t)
	peers := make(chan string, 2)
	s.server.Intercept(planday.KeysPath, func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
		peers <- r.RemoteAddr
		time.Sleep(100 * time.Millisecond) // So that the browser is first.
		inner.ServeHTTP(w, r)
	})
	s.server.Intercept(planday.TokenPath, func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
		peers <- r.RemoteAddr
		inner.ServeHTTP(w, r)
	})
	s.start().complete()
	keys := <-peers
	exchange := <-peers
	assert.Equal(t, keys, exchange)
}

func TestDiscoveryIsChecked(t *testing.T) {
	for name, edit := range map[string]func(s *signIn, doc string) string{
		"another issuer": func(s *signIn, doc string) string {
			return strings.Replace(doc, s.server.URL, "https://other.example", 1)
		},
		"plain http": func(s *signIn, doc string) string {
			return strings.Replace(doc, s.server.URL+planday.TokenPath, "http://other.example/t", 1)
		},
		"not for a browser": func(s *signIn, doc string) string {
			return strings.Replace(doc, s.server.URL+planday.AuthorizePath, "file://localhost/etc", 1)
		},
		"not JSON": func(*signIn, string) string { return "hello" },
	} {
		s := prepare(t)
		s.server.Edit(planday.DiscoveryPath, func(doc string) string { return edit(s, doc) })
		_, err := s.client.Begin(t.Context(), s.options)
		assert.Equal(t, diagnose.BadDiscovery, diagnose.Explain(err).Kind, name)
	}
}
