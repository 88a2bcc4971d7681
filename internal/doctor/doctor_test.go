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

func examine(t *testing.T, spoil func(*config.Settings, *testkit.Sandbox)) diagnose.Checks {
	redirect := "http://localhost:" + testkit.FreePort(t) + "/callback"
	server := testkit.NewSandbox(t, sandbox.Options{App: sandbox.App{ClientID: sandbox.AppID, RedirectURI: redirect, Scopes: planday.ScopeNames()[:40]}})
	s := config.Settings{ClientID: sandbox.AppID, RedirectURI: redirect, Scopes: planday.ScopeNames()[:12], Issuer: server.URL, Store: profile.StoreAuto}
	spoil(&s, server)
	m := &connection.Manager{Web: httpclient.New(nil), Rand: rand.Reader, Listen: net.Listen, Store: &store.Store{Dir: t.TempDir(), Keyring: &testkit.Keyring{}}}
	var checks diagnose.Checks
	Run(t.Context(), m, s.WithProfile(profile.Profile{}), func(c diagnose.Check) { checks = append(checks, c) })
	assert.LessOrEqual(t, len(m.Web.Trace.Entries()), 20)
	assert.Zero(t, server.Count("/login"), "no redirect is followed")
	return checks
}

func TestAllIsWell(t *testing.T) {
	checks := examine(t, func(*config.Settings, *testkit.Sandbox) {})
	assert.Len(t, checks.WithStatus(diagnose.Pass), 9)
	assert.Len(t, checks, 9)
}

func TestTheCulpritIsNamed(t *testing.T) {
	for says, spoil := range map[string]func(*config.Settings, *testkit.Sandbox){
		"does not know the App ID":    func(s *config.Settings, _ *testkit.Sandbox) { s.ClientID = strings.Replace(s.ClientID, "5", "6", 1) },
		"probably not registered":     func(s *config.Settings, _ *testkit.Sandbox) { s.RedirectURI += "x" },
		"/callback is; pass that":     func(s *config.Settings, _ *testkit.Sandbox) { s.RedirectURI += "/" },
		"scope payroll:read, ssn:all": func(s *config.Settings, _ *testkit.Sandbox) { s.Scopes = append(s.Scopes, "payroll:read", "ssn:all") },
		"error page: the scopes take": func(s *config.Settings, _ *testkit.Sandbox) { s.Scopes = planday.ScopeNames()[:40] },
		"still unknown whether":       func(s *config.Settings, _ *testkit.Sandbox) { s.Scopes = planday.ScopeNames() },
		"unknown whether the App ID": func(s *config.Settings, server *testkit.Sandbox) {
			s.RedirectURI += "x"
			server.Reply(planday.TokenPath, 503, "")
		},
		"pass --minimal": func(_ *config.Settings, server *testkit.Sandbox) {
			server.Intercept(planday.AuthorizePath, func(w http.ResponseWriter, r *http.Request, inner http.Handler) {
				if r.FormValue("nonce") != "" {
					http.Redirect(w, r, "/home/error?errorId=x", http.StatusFound)
					return
				}
				inner.ServeHTTP(w, r)
			})
		},
	} {
		check := examine(t, spoil).Get("authorize")
		assert.Equal(t, diagnose.Fail, check.Status, says)
		assert.Contains(t, check.Message, says)
	}
}

func TestAnUnrecognisableReplyIsUnknown(t *testing.T) {
	checks := examine(t, func(_ *config.Settings, server *testkit.Sandbox) { server.Reply(planday.AuthorizePath, 200, "<html>") })
	assert.Contains(t, checks.Get("authorize").Message, "unknown")
	assert.Empty(t, checks.WithStatus(diagnose.Fail))
}

func TestLocalTrouble(t *testing.T) {
	checks := examine(t, func(s *config.Settings, _ *testkit.Sandbox) {
		holder, err := net.Listen("tcp", "127.0.0.1:0")
		require.NoError(t, err)
		t.Cleanup(func() { holder.Close() })
		s.ClientID, s.RedirectURI, s.Issuer = "", "http://"+holder.Addr().String(), "http://127.0.0.1:"+testkit.FreePort(t)
	})
	for _, id := range []string{"settings", "port", "connection"} {
		assert.Equal(t, diagnose.Fail, checks.Get(id).Status, id)
	}
	assert.Equal(t, diagnose.Skip, checks.Get("authorize").Status)
}
