package doctor

import (
	"crypto/rand"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/config"
	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/store"
	"planday-connect/internal/testkit"
)

// fixture is a sandbox and settings that it accepts, until a test changes either.
type fixture struct {
	server   *testkit.Sandbox
	settings config.Settings
}

func newFixture(t *testing.T) *fixture {
	app := sandbox.App{
		ClientID:    sandbox.AppID,
		RedirectURI: "http://localhost:" + testkit.FreePort(t) + "/callback",
		Scopes:      planday.ScopeNames()[:40],
	}
	server := testkit.NewSandbox(t, sandbox.Options{App: app})

	return &fixture{
		server: server,
		settings: config.Settings{
			ClientID:    app.ClientID,
			RedirectURI: app.RedirectURI,
			Scopes:      planday.ScopeNames()[:12],
			Issuer:      server.URL,
			Store:       profile.StoreAuto,
		},
	}
}

func (f *fixture) runDoctor(t *testing.T) diagnose.Checks {
	t.Helper()
	manager := &connection.Manager{
		Web:    httpclient.New(nil),
		Rand:   rand.Reader,
		Listen: net.Listen,
		Store:  &store.Store{Dir: t.TempDir(), Keyring: &testkit.Keyring{}},
	}

	var checks diagnose.Checks
	Run(t.Context(), manager, f.settings.WithProfile(profile.Profile{}), func(check diagnose.Check) {
		checks = append(checks, check)
	})

	assert.LessOrEqual(t, len(manager.Web.Trace.Entries()), 20)
	assert.Zero(t, f.server.Count("/login"), "no redirect is followed")
	return checks
}

func refuseNonce(w http.ResponseWriter, r *http.Request, next http.Handler) {
	if r.FormValue("nonce") != "" {
		http.Redirect(w, r, "/home/error?errorId=x", http.StatusFound)
		return
	}
	next.ServeHTTP(w, r)
}

func refuseOfflineAccess(w http.ResponseWriter, r *http.Request, next http.Handler) {
	if strings.Contains(r.FormValue("scope"), "offline_access") {
		http.Redirect(w, r, "/home/error?errorId=x", http.StatusFound)
		return
	}
	next.ServeHTTP(w, r)
}

func TestAnAppThatDemandsASecretIsNamed(t *testing.T) {
	f := newFixture(t)
	f.server.Reply(planday.TokenPath, http.StatusBadRequest, `{"error":"invalid_client"}`)

	failed := f.runDoctor(t).WithStatus(diagnose.Fail)
	require.Len(t, failed, 1)
	assert.Contains(t, failed[0].Message, "demands a client secret")
}

func TestAllIsWell(t *testing.T) {
	checks := newFixture(t).runDoctor(t)

	assert.Len(t, checks.WithStatus(diagnose.Pass), 9)
	assert.Len(t, checks, 9)
}

func TestTheCauseOfARefusalIsNamed(t *testing.T) {
	tests := []struct {
		name    string
		arrange func(f *fixture)
		want    string
	}{
		{
			name:    "another App ID",
			arrange: func(f *fixture) { f.settings.ClientID = strings.Replace(sandbox.AppID, "5", "6", 1) },
			want:    "does not know the App ID",
		},
		{
			name:    "an app with no redirect URL, which looks the same",
			arrange: func(f *fixture) { f.settings.ClientID = strings.Replace(sandbox.AppID, "5", "6", 1) },
			want:    "or the app has no redirect URL",
		},
		{
			name:    "no offline_access",
			arrange: func(f *fixture) { f.server.Intercept(planday.AuthorizePath, refuseOfflineAccess) },
			want:    "error page: the app may not have offline_access, which every sign-in needs",
		},
		{
			name:    "another redirect URL",
			arrange: func(f *fixture) { f.settings.RedirectURI += "x" },
			want:    "probably not registered",
		},
		{
			name:    "a trailing slash",
			arrange: func(f *fixture) { f.settings.RedirectURI += "/" },
			want:    "/callback is; pass that",
		},
		{
			name:    "two scopes that the app lacks",
			arrange: func(f *fixture) { f.settings.Scopes = append(f.settings.Scopes, "payroll:read", "ssn:all") },
			want:    "scope payroll:read, ssn:all",
		},
		{
			name:    "too long a scope string",
			arrange: func(f *fixture) { f.settings.Scopes = planday.ScopeNames()[:40] },
			want:    "error page: the scopes take",
		},
		{
			name:    "too many scopes to try",
			arrange: func(f *fixture) { f.settings.Scopes = planday.ScopeNames() },
			want:    "still unknown whether",
		},
		{
			name: "the token endpoint is down",
			arrange: func(f *fixture) {
				f.settings.RedirectURI += "x"
				f.server.Reply(planday.TokenPath, http.StatusServiceUnavailable, "")
			},
			want: "unknown whether the App ID",
		},
		{
			name:    "the nonce is refused",
			arrange: func(f *fixture) { f.server.Intercept(planday.AuthorizePath, refuseNonce) },
			want:    "pass --minimal",
		},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			f := newFixture(t)
			test.arrange(f)

			check := f.runDoctor(t).Get("authorize")
			assert.Equal(t, diagnose.Fail, check.Status)
			assert.Contains(t, check.Message, test.want)
		})
	}
}

func TestAServerThatDemandsPKCEIsNamed(t *testing.T) {
	refusals := map[string]http.HandlerFunc{
		"a redirect to the error page": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, "/home/error?errorId=x", http.StatusFound)
		},
		"the error page itself": func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, "<html>code challenge required", http.StatusBadRequest)
		},
		"an error on the callback": func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, r.FormValue("redirect_uri")+"?error=invalid_request", http.StatusFound)
		},
	}
	for name, refuse := range refusals {
		t.Run(name, func(t *testing.T) {
			f := newFixture(t)
			f.settings.Minimal = true
			f.settings.Scopes = planday.ScopeNames() // Some are refused too, which must not mask the cause.
			f.server.Intercept(planday.AuthorizePath, func(w http.ResponseWriter, r *http.Request, next http.Handler) {
				if r.FormValue("code_challenge") == "" {
					next = refuse
				}
				next.ServeHTTP(w, r)
			})

			check := f.runDoctor(t).Get("authorize")
			assert.Equal(t, diagnose.Fail, check.Status)
			assert.Contains(t, check.Message, "demands PKCE")
			assert.NotContains(t, check.Message, "redirect")
		})
	}
}

func TestAnUnrecognisableReplyIsUnknown(t *testing.T) {
	f := newFixture(t)
	f.server.Reply(planday.AuthorizePath, http.StatusOK, "<html>")

	checks := f.runDoctor(t)
	assert.Contains(t, checks.Get("authorize").Message, "unknown")
	assert.Empty(t, checks.WithStatus(diagnose.Fail))
}

func TestLocalTrouble(t *testing.T) {
	portInUse, err := net.Listen("tcp", "127.0.0.1:0")
	require.NoError(t, err)
	defer portInUse.Close()

	f := newFixture(t)
	f.settings.ClientID = ""
	f.settings.RedirectURI = "http://" + portInUse.Addr().String()
	f.settings.Issuer = "http://127.0.0.1:" + testkit.FreePort(t)

	checks := f.runDoctor(t)
	for _, id := range []string{"settings", "port", "connection"} {
		assert.Equal(t, diagnose.Fail, checks.Get(id).Status, id)
	}
	assert.Equal(t, diagnose.Skip, checks.Get("authorize").Status)
}
