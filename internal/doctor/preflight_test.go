package doctor

import (
	"net/http"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/connection"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

func (f *fixture) preflight(t *testing.T) *Mistake {
	t.Helper()
	manager := &connection.Manager{Web: httpclient.New(nil), Rand: iotest.ErrReader(assert.AnError)}
	mistake, _ := Preflight(t.Context(), manager, f.settings)
	assert.Empty(t, manager.Web.Trace.Entries())
	return mistake
}

func TestPreflightNamesTheField(t *testing.T) {
	manyUnknown := strings.Split("abcdefghijklmnopqrstuvwxyz0123", "")
	tests := []struct {
		change func(f *fixture)
		field  Field
		says   string
	}{
		{func(f *fixture) { f.settings.ClientID = strings.Replace(sandbox.AppID, "5", "6", 1) }, FieldAppID, "App ID"},
		{func(f *fixture) { f.settings.RedirectURI += "x" }, FieldRedirectURI, "probably not registered"},
		{func(f *fixture) { f.settings.RedirectURI += "/" }, FieldRedirectURI, "/callback is."},
		{func(f *fixture) { f.settings.Scopes = []string{"a:read"} }, FieldScopes, "the scope a:read."},
		{func(f *fixture) { f.settings.Scopes = strings.Fields("a b c d") }, FieldScopes, "a, b, c and 1 more."},
		{func(f *fixture) { f.settings.Scopes = manyUnknown }, FieldScopes, "a, b, c and at least 3 more."},
		{func(f *fixture) { f.settings.Scopes = planday.ScopeNames()[:40] }, FieldScopes, "too many"},
		{func(f *fixture) { f.server.Intercept(planday.AuthorizePath, refuseNonce) }, FieldPKCE, "PKCE"},
		{func(f *fixture) { f.server.Intercept(planday.AuthorizePath, refuseOfflineAccess) }, FieldAppID, "offline"},
		{
			change: func(f *fixture) {
				f.settings.RedirectURI += "x"
				f.server.Reply(planday.TokenPath, http.StatusBadGateway, "")
			},
			field: FieldAppIDOrRedirectURI,
			says:  "App ID or the redirect URL",
		},
	}
	for _, test := range tests {
		f := newFixture(t)
		test.change(f)
		mistake := f.preflight(t)
		if assert.NotNil(t, mistake, test.says) {
			assert.Equal(t, test.field, mistake.Field)
			assert.Contains(t, mistake.Sentence, test.says)
			assert.NotContains(t, mistake.Sentence, "--")
		}
	}
}

func TestPreflightReadsARefusalOnTheCallback(t *testing.T) {
	f := newFixture(t)
	f.settings.Minimal = true
	f.server.Intercept(planday.AuthorizePath, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		if r.FormValue("code_challenge") == "" {
			http.Redirect(w, r, f.settings.RedirectURI+"?error=invalid_request", http.StatusFound)
			return
		}
		next.ServeHTTP(w, r)
	})
	want := &Mistake{Field: FieldPKCE, Sentence: "The server demands PKCE or a nonce, and neither is sent."}
	assert.Equal(t, want, f.preflight(t))
}

func TestPreflightIsSilentUnlessItIsSure(t *testing.T) {
	assert.Nil(t, newFixture(t).preflight(t))

	for _, path := range []string{planday.DiscoveryPath, planday.AuthorizePath} {
		f := newFixture(t)
		f.settings.RedirectURI += "x"
		f.server.Reply(path, http.StatusForbidden, "<html>Are you a robot?</html>")
		assert.Nil(t, f.preflight(t), path)
	}
}

func TestPreflightDoesNothingWithACode(t *testing.T) {
	f := newFixture(t)
	f.server = testkit.NewSandbox(t, sandbox.Options{AutoApprove: true})
	f.settings.Issuer = f.server.URL
	f.settings.RedirectURI = f.server.URL + "/callback"

	assert.Nil(t, f.preflight(t))
	assert.Equal(t, 1, f.server.Count(planday.AuthorizePath))
	assert.Zero(t, f.server.Count("/callback"))
	assert.Zero(t, f.server.Count(planday.TokenPath))
}

// With prompt=none, a server may answer login_required before it looks at the scopes.
func TestPreflightSendsNoPrompt(t *testing.T) {
	f := newFixture(t)
	f.settings.Prompt = "none"
	f.server.Intercept(planday.AuthorizePath, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
		assert.NotContains(t, r.URL.RawQuery, "prompt")
		next.ServeHTTP(w, r)
	})
	assert.Nil(t, f.preflight(t))
}
