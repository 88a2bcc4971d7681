//go:build unix

package e2e

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

func openPlain(u *user, args ...string) screen {
	s := u.open(append([]string{"--plain"}, args...)...)
	s.await(`App ID \[.*\]: `)
	return s
}

func TestPlainPromptsTakeATokenAndOpenASavedConnection(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{AutoApprove: true})
	u.mustRun("login", "--scope", "shift:read")
	envFile := u.mustRun("env")

	s := openPlain(u, "--profile", "second")
	s.press("1\r", `App ID \[`)
	s.press("\r", "(?s)Press Connect App.*Paste the Token")
	s.press("{"+sandbox.AppID+"}\r", "(?s)That is the App ID.*Paste the Token")
	s.press(envFile, "Profile +second")
	assert.Zero(t, s.exit())
	assert.NotContains(t, s.Raw(), refreshTokenIn(t, envFile))

	s = openPlain(u)
	s.press("5\r", `(?s)default +Sample Cafe: worked.*second +Sample Cafe: worked.*Which one`)
	s.press("third\r", `(?s)third.*App ID \[`)
	s.press("5\r", "Which one")
	s.press("second\r", "(?s)Connected to Sample Cafe.*Profile +second")
	assert.Zero(t, s.exit())
}

func TestPlainPromptsLeadToANewApp(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{AutoApprove: true})
	s := openPlain(u)
	s.press("2\r", "Scopes that the new app needs")
	s.press("skill:read\r", `Redirect URL \[`)
	s.press("\r", "(?s)press Create App.*skill:read.*App ID: ")
	s.press("back\r", `needs \[.*skill:read\]`)
	s.press("\r\r"+sandbox.AppID+"\r", "(?s)Connected to Sample Cafe.*skill:read")
	assert.Zero(t, s.exit())
}

func TestPlainPromptsExplainAPasteAndLeadToTheDemo(t *testing.T) {
	t.Parallel()
	s := openPlain(newUser(t))
	s.press("3\r", "It is not shown")
	s.press("{\n\"error\": \"invalid_client\"\n}\n", "does not know this App ID")
	assert.Zero(t, s.exit())

	s = openPlain(newUser(t), "--no-browser")
	s.press("4\r", `App ID \[`)
	s.press("\r\r\r", "(?s)Let this app into Sample Cafe.*See the schedule.*Waiting")
	s.press("\r", "Connected to Sample Cafe")
	assert.Zero(t, s.exit())
}

func TestPlainPromptsPauseBeforeTheExchange(t *testing.T) {
	t.Parallel()
	toPause := func() screen {
		s := newUser(t).open("demo", "--plain", "--step", "--no-browser")
		s.await(`App ID \[`)
		s.press("\r\r\r", "Waiting")
		s.press("\r", `(?s)Paused before the exchange.*code +\[hidden.*From step 3.*Press enter to send`)
		return s
	}

	s := toPause()
	s.press("curl\r", `curl -i -X POST .*code=\w{20}`)
	s.press("\r", `(?s)Step 1, Authorize.*Step 5, Tokens.*Step 6, Revoke: not yet.*Connected to Sample Cafe`)
	assert.Zero(t, s.exit())

	s = toPause()
	s.press("back\r", "Scopes to ask for")
	assert.NotContains(t, s.Raw(), "Exchanging")
}

func TestPlainPromptsGoBackFromAMistake(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{AutoApprove: true, App: sandbox.App{Scopes: []string{"shift:read"}}})
	s := openPlain(u, "--scope", "skill:read")
	s.press("\r\r\r", "(?s)does not have the scope skill:read.*type back")
	s.press("back\r", "Scopes, as ticked")
	s.press("shift:read\r", "Connected to Sample Cafe")
	assert.Zero(t, s.exit())
}

func TestLoginNamesAMistakeThatOnlyTheBrowserIsToldOf(t *testing.T) {
	t.Parallel()
	mistakes := map[string]sandbox.App{
		"the redirect URL is probably not registered": {RedirectURI: "https://app.example/planday"},
		"the server does not know this App ID":        {ClientID: "another"},
		"the app does not have the scope skill:read":  {Scopes: []string{"shift:read"}},
	}
	for cause, app := range mistakes {
		t.Run(cause, func(t *testing.T) {
			t.Parallel()
			u := newUser(t)
			u.useSandbox(sandbox.Options{App: app})
			r := u.run("login", "--no-browser", "--scope", "skill:read", "--timeout", "4s")
			assert.Equal(t, 1, r.code)
			assert.Contains(t, r.stderr, "warning: "+cause)
			assert.Contains(t, r.stderr, "hint: likely cause: "+cause)
			assert.NotContains(t, r.stderr, "hint: other possible cause: ")
		})
	}
}

func TestLoginRefusesTheAppIDAsTheToken(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{})
	id := sandbox.AppID
	for _, given := range []string{id, "{" + id + "}", `"` + id + `"`, "App ID: " + id, strings.ToUpper(id) + "\r\n"} {
		cmd := u.command(u.program, "login", "--with-refresh-token")
		cmd.Stdin = strings.NewReader(given)
		r := runCommand(cmd)
		assert.Equal(t, 2, r.code, given)
		assert.Contains(t, r.stderr, "that is the App ID", given)
	}
	assert.Zero(t, server.Count(planday.TokenPath))
}

func TestCtrlZSuspendsTheWizardAndTheSignInSurvives(t *testing.T) {
	t.Parallel()
	u := newUser(t, "PS1=shell> ")
	u.useSandbox(sandbox.Options{})
	s := u.attach(u.command("bash", "--norc", "-i"))
	s.await("shell>")
	require.NoError(t, s.Type("planday-connect --no-browser --scope shift:read\r"))
	callback := consent(t, s.authorize())

	s.press("\x1a", "(?s)"+leaveFullScreen+".*Stopped.*shell>")
	s.press("fg\r", "Waiting")
	page, err := browse(callback)
	require.NoError(t, err)
	assert.Contains(t, page, "Connected to Sample Cafe")
	s.await("Connected to Sample Cafe")
}

func TestCtrlZWithNoShellChangesNothing(t *testing.T) {
	t.Parallel()
	s := newUser(t).open("demo", "--no-browser")
	s.await("Which app")
	s.press("\x1a\r", "Which scopes")
}

func TestSigningInTwiceAsTheSameUserGetsARemark(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{AutoApprove: true})
	assert.NotContains(t, u.run("login").stderr, "--prompt login")
	assert.Regexp(t, "(?s)profile default.*--prompt login", u.run("login", "--profile", "second").stderr)
}

func TestAChangeForACustomerInDoubtAsksAtATerminal(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{AutoApprove: true})
	u.mustRun("login")
	u.setenv("PLANDAY_REFRESH_TOKEN", "another-customers-token")

	s := u.open("api", "-X", "DELETE", "hr/v1.0/departments/1")
	s.await(`Send this DELETE for Sample Cafe, of profile default\? \(y/n\)`)
	s.press("\r", "Cancelled")
	assert.Equal(t, 130, s.exit())
	assert.Zero(t, server.Count("/hr/v1.0/departments/1"))

	s = u.attach(u.command("sh", "-c", "echo {} | planday-connect api --input - hr/v1.0/departments"))
	s.await("Send this POST")
	s.press("n\r", "Cancelled")

	assert.Zero(t, u.open("api", "portal/v1.0/info").exit(), "a read does not ask")

	s = u.open("revoke")
	s.await("Revoke the connection for Sample Cafe")
	s.press("y\r", "a refresh now fails")
	assert.Zero(t, s.exit())
}

func TestPlainPromptsGoBackToTheQuestionThatWasWrong(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	u.useSandbox(sandbox.Options{App: sandbox.App{RedirectURI: "https://app.example/planday"}})
	s := openPlain(u, "--no-browser", "--timeout", "1m")
	s.press("\r\r\r", "(?s)redirect URL is probably not registered.*type back")
	s.press("back\r", `App ID \[`)
}

func TestTheReportOfAFailedSignInHasWhatWasTyped(t *testing.T) {
	t.Parallel()
	const typedAppID = "5a4db0c5-0000-4000-8000-0000000000ff"
	u := newUser(t)
	u.useSandbox(sandbox.Options{AutoApprove: true, App: sandbox.App{ClientID: sandbox.AppID}})
	report := filepath.Join(t.TempDir(), "report.txt")

	s := openPlain(u, "--report", report, "--timeout", "1s")
	s.press(typedAppID+"\r\rskill:read\r", "timed out")
	assert.NotZero(t, s.exit())

	written, err := os.ReadFile(report)
	require.NoError(t, err)
	assert.Regexp(t, "App ID +"+typedAppID, string(written))
	assert.Regexp(t, "Scopes .*skill:read", string(written))
}

// refuseOneRefresh leaves the saved connection marked as refused, and the sandbox working again.
func refuseOneRefresh(u *user, server *testkit.Sandbox) {
	server.Reply(planday.TokenPath, http.StatusBadRequest, `{"error":"invalid_grant"}`)
	u.run("refresh")
	server.Intercept(planday.TokenPath, nil)
}

func TestPlainPromptsGiveARefusedConnectionOneNextStep(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{AutoApprove: true})
	u.mustRun("login", "--scope", "shift:read")
	refuseOneRefresh(u, server)

	s := openPlain(u)
	s.press("5\r\r", "(?s)Sample Cafe must reconnect.*Press enter to reconnect")
	assert.NotContains(t, s.Raw(), "calls the API")
	s.press("\r", "(?s)Connected to Sample Cafe.*Profile +default.*Granted +openid offline_access shift:read")
	assert.Zero(t, s.exit())
	assert.False(t, u.savedProfile("default").Rejected)
}

func TestPlainPromptsSayWhenAnotherPortalAnswersAReconnection(t *testing.T) {
	t.Parallel()
	const address = `(http://\S+/connect/authorize\S+)\s`
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{})
	s := u.open("login", "--no-browser")
	approveFor(t, hotelPortal, s.await(address))
	require.Zero(t, s.exit())
	refuseOneRefresh(u, server)

	s = openPlain(u, "--no-browser")
	s.press("5\r\r", "Press enter to reconnect")
	s.press("\r", "To reconnect Sample Hotel, choose that portal")
	approveFor(t, cafePortal, s.await(address))
	s.await("Sample Hotel is not reconnected: this is Sample Cafe")
	assert.NotContains(t, s.Raw(), "calls the API")
	assert.True(t, u.savedProfile("default").Rejected)
}

func TestPlainPromptsSignInAfterGoingBackFromARefusedConnection(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{AutoApprove: true})
	u.mustRun("login", "--scope", "shift:read")
	refuseOneRefresh(u, server)

	s := openPlain(u, "--profile", "second")
	s.press("5\rdefault\r", "Press enter to reconnect")
	s.press("back\r", `App ID \[`)
	s.press("\r\r\r", "(?s)Connected to Sample Cafe.*Profile +second")
	assert.Zero(t, s.exit())
}
