//go:build unix

package e2e

import (
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/profile"
	"planday-connect/internal/sandbox"
)

const (
	cafePortal  = 1001
	hotelPortal = 1002
)

// forgetApp takes away the variables that say what to connect.
func (u *user) forgetApp() {
	u.env = slices.DeleteFunc(u.env, func(entry string) bool {
		return strings.HasPrefix(entry, "PLANDAY_CLIENT_ID=") || strings.HasPrefix(entry, "PLANDAY_REDIRECT_URI=")
	})
}

func (u *user) savedProfile(name string) profile.Profile {
	var saved profile.Profile
	require.NoError(u.t, json.Unmarshal([]byte(u.readFile("state/profiles/"+name+".json")), &saved))
	return saved
}

// approveFor does in a browser what an administrator of that portal would.
func approveFor(t *testing.T, portal int64, address string) {
	callback, err := sandbox.Visitor{Portal: portal}.Consent(t.Context(), address, sandbox.Approve)
	require.NoError(t, err)
	_, err = browse(callback)
	require.NoError(t, err)
}

// refreshStatus sends a profile's refresh token as a deployed copy would.
func refreshStatus(t *testing.T, saved profile.Profile) int {
	form := url.Values{
		"grant_type":    {"refresh_token"},
		"client_id":     {saved.ClientID},
		"refresh_token": {saved.RefreshToken},
	}
	resp, err := http.PostForm(saved.Endpoints.Token, form)
	require.NoError(t, err)
	defer resp.Body.Close()
	return resp.StatusCode
}

func TestAPartnerLooksAfterTwoCustomersWithTheWizardAlone(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.startSandboxProcess(io.Discard, "--auto-approve=false")

	s := u.open("--no-browser", "--scope", "employee:read")
	approveFor(t, cafePortal, s.authorize())
	s.await("Connected to Sample Cafe")
	s.press(keyEsc, "1 connection")
	s.press("a", "Add a customer")
	s.press("\r", "Which scopes")
	s.press(pasteStart+"shift:read"+pasteEnd, "4 scopes")
	approveFor(t, hotelPortal, s.press("\r", authorizeLink))
	s.await("Connected to Sample Hotel")
	s.press("q", leaveFullScreen)
	require.Zero(t, s.exit())

	cafe, hotel := u.savedProfile("default"), u.savedProfile("sample-hotel")
	require.Equal(t, []string{"openid", "offline_access", "employee:read"}, cafe.Granted)
	require.Equal(t, []string{"openid", "offline_access", "employee:read", "shift:read"}, hotel.Granted)
	staged := server.request(http.MethodPost, "/sandbox/events", `{"event":"revoke","portal":1002}`)
	require.Contains(t, staged, `"message"`)

	u.forgetApp()
	s = u.open("--no-browser")
	s.await(`(?s)› Sample Cafe +default +3 +✓ worked.*Sample Hotel +sample-hotel +4 +✓ worked`)
	s.press("c", `(?s)› Sample Hotel +sample-hotel +4 +✗ refused.*1 of 2 worked`)

	approveFor(t, hotelPortal, s.press("r", authorizeLink))
	s.await("Connected to Sample Hotel")
	s.press(keyEsc, `› Sample Hotel +sample-hotel +4 +✓ worked`)
	reconnected := u.savedProfile("sample-hotel")
	assert.Equal(t, hotel.Granted, reconnected.Granted)

	s.press(keyUp, "› Sample Cafe")
	s.press("\r", "Connected to Sample Cafe")
	s.press("x", `Revoke the connection to Sample Cafe \(profile default\)\? Every deployed`)
	s.press("y", "a refresh now fails")
	s.press(keyEsc, `(?s)1 connection\b.*› Sample Hotel`)
	s.press("q", `Connection +Sample Cafe\s+Server `)
	assert.Zero(t, s.exit())

	assert.NoFileExists(t, filepath.Join(u.home, "state/profiles/default.json"))
	assert.Equal(t, http.StatusBadRequest, refreshStatus(t, cafe))
	assert.Equal(t, http.StatusOK, refreshStatus(t, reconnected))
}

func TestConnectionsComesFirstUnlessToldWhatToConnect(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{AutoApprove: true})
	u.mustRun("login")
	u.forgetApp()

	const connections, app = "Last known state", "Which app"
	tests := []struct {
		args, env, want string
	}{
		{want: connections},
		{args: "--issuer " + server.URL, env: "PLANDAY_ISSUER=", want: connections},
		{args: "--client-id " + sandbox.AppID, want: app},
		{args: "--scope shift:read", want: app},
		{args: "--profile default", want: app},
		{args: "--redirect-uri http://localhost:8765/other", want: app},
		{args: "--replace", want: app},
		{env: "PLANDAY_CLIENT_ID=" + sandbox.AppID, want: app},
		{env: "PLANDAY_APP_ID=" + sandbox.AppID, want: app},
		{env: "PLANDAY_SCOPES=shift:read", want: app},
		{env: "PLANDAY_PROFILE=default", want: app},
		{env: "PLANDAY_CONNECT_HOME=" + t.TempDir(), want: app},
	}
	for _, test := range tests {
		cmd := u.command(program, strings.Fields(test.args)...)
		cmd.Env = slices.Concat(u.env, strings.Fields(test.env))
		s := u.attach(cmd)
		assert.Equal(t, test.want, s.await(connections+"|"+app), "%s %s", test.env, test.args)
		s.Close()
	}
}
