package golden

import (
	"encoding/base64"
	"net/http"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"planday-connect/config"
	"planday-connect/internal/desktop"
	"planday-connect/internal/inspect"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/store"
	"planday-connect/internal/testkit"
	"planday-connect/internal/testkit/wizard"
	"planday-connect/internal/view"
)

type (
	// A change alters how the wizard starts.
	change func(*wizard.Setup)
	// A step is something that the user, or the world, does to it.
	step func(*testing.T, *wizard.Driver)
)

// screen starts a wizard with the changes given, and takes it through the steps.
func screen(changes []change, steps ...step) func(*testing.T) *wizard.Driver {
	return func(t *testing.T) *wizard.Driver {
		t.Chdir(t.TempDir()) // So that a rescue file has the same path on every run.
		setup := wizard.Setup{
			Settings: config.Settings{ClientID: sandbox.AppID, Scopes: []string{"employee:read"}},
			Facts:    desktop.Facts{UTF8: true, Colors: 256, Sextants: true},
			Store:    &store.Store{Dir: t.TempDir(), RescueDirs: []string{"."}, Keyring: &testkit.Keyring{}},
		}
		for _, change := range changes {
			change(&setup)
		}
		d := wizard.Start(setup)
		for _, step := range steps {
			step(t, d)
		}
		return d
	}
}

func with(changes ...change) []change { return changes }

func keys(names ...string) step { return func(_ *testing.T, d *wizard.Driver) { d.Press(names...) } }

func paste(s string) step { return func(_ *testing.T, d *wizard.Driver) { d.Paste(s) } }

func wait(duration time.Duration) step {
	return func(_ *testing.T, d *wizard.Driver) { d.Wait(duration) }
}

func visit(address string) step { return func(_ *testing.T, d *wizard.Driver) { d.Visit(address) } }

func hold(path string) step { return func(_ *testing.T, d *wizard.Driver) { d.Hold(path) } }

func decide(decision sandbox.Decision) step {
	return func(t *testing.T, d *wizard.Driver) {
		callback, err := d.Consent(d.URL(), decision)
		require.NoError(t, err)
		d.Visit(callback)
	}
}

// findCall searches the API tab, and highlights the first match.
func findCall(query string) step { return keys("7", "/", query, "enter") }

func ownFile(name string) step {
	return func(t *testing.T, _ *wizard.Driver) { require.NoError(t, os.WriteFile(name, nil, 0o600)) }
}

func takePort(t *testing.T, d *wizard.Driver) {
	_, err := d.Listen("tcp", "127.0.0.1:8765")
	require.NoError(t, err)
}

func fault(f sandbox.Fault) change {
	return func(s *wizard.Setup) { s.Sandbox.Faults = []sandbox.Fault{f} }
}

func scopes(names ...string) change { return func(s *wizard.Setup) { s.Settings.Scopes = names } }

// firstRun and plandayApp are only for screens that make no request.
func firstRun(s *wizard.Setup) { s.Settings = config.Settings{Issuer: planday.Issuer} }

func plandayApp(s *wizard.Setup) { s.Settings.Issuer = planday.Issuer }

func savedStates(s *wizard.Setup) {
	s.Store.Dir = "." // So that a damaged file has the same path on every run.
	wizard.SaveEveryState(s.Store)
}

func pasteWorkingToken(_ *testing.T, d *wizard.Driver) { d.Paste(d.IssueTokens().RefreshToken) }

func pasteTokenResponse(_ *testing.T, d *wizard.Driver) { d.Paste(d.IssueTokens().Body) }

func demo(s *wizard.Setup) {
	s.Demo = true
	s.Store = nil
}

func returning(s *wizard.Setup) { s.Returning = true }

// The sandbox's portals.
const (
	cafe  = 1001
	hotel = 1002
)

func approveFor(portal int64) step {
	return func(_ *testing.T, d *wizard.Driver) { d.ApproveFor(portal) }
}

func connectCafe(_ *testing.T, d *wizard.Driver) {
	d.Press("enter", "enter")
	d.ApproveFor(cafe)
	d.Press("esc")
}

// addHotel gives it more scopes than the cafe has.
func addHotel(_ *testing.T, d *wizard.Driver) {
	d.Press("a", "enter", "1", "enter")
	d.ApproveFor(hotel)
	d.Press("esc")
}

func hotelRevokes(t *testing.T, d *wizard.Driver) {
	connectCafe(t, d)
	addHotel(t, d)
	require.Equal(t, http.StatusOK, d.Stage(`{"event":"revoke","portal":1002}`))
	d.Wait(time.Minute)
	d.Restart()
}

func checkAll(_ *testing.T, d *wizard.Driver) {
	d.Press("c")
	d.Wait(time.Second)
}

func stepping(s *wizard.Setup) { s.Step = true }

// play presses enter for some beats of the tour, and lets each end.
func play(beats int) step {
	return func(_ *testing.T, d *wizard.Driver) {
		for range beats {
			d.Press("enter")
			d.Wait(2 * time.Second)
		}
	}
}

func online(ips ...string) change { return func(s *wizard.Setup) { s.LocalIPs = ips } }

func phoneFlag(address string) change { return func(s *wizard.Setup) { s.Settings.Phone = address } }

func registered(app sandbox.App) change { return func(s *wizard.Setup) { s.Sandbox.App = app } }

func minimal(s *wizard.Setup) { s.Settings.Minimal = true }

func refuseToBind(_ *testing.T, d *wizard.Driver) { d.RefuseToBind(homeIP) }

func plainFont(s *wizard.Setup) { s.Facts.Sextants = false }

func ascii(s *wizard.Setup) { s.Facts = desktop.Facts{} }

func ssh(s *wizard.Setup) { s.Facts.SSH = "dev@build.example" }

func container(s *wizard.Setup) { s.Facts.Container = true }

func remote(s *wizard.Setup) {
	s.Settings.RedirectURI = "https://app.example/planday"
	s.Sandbox.App.RedirectURI = s.Settings.RedirectURI
}

func https(s *wizard.Setup) { s.Settings.RedirectURI = "https://localhost:8765/callback" }

func noQR(s *wizard.Setup) { s.Settings.QR = "off" }

func listening(s *wizard.Setup) { s.Settings.Listen = "127.0.0.1:9000" }

func inspecting(input string) change {
	return func(s *wizard.Setup) {
		report, err := inspect.Read(input, inspect.Expected{Issuer: planday.Issuer, Now: new(testkit.Clock).Now()})
		if err != nil {
			panic(err)
		}
		s.Inspect = view.InspectionScreenTabs(report)
	}
}

var (
	toScopes       = keys("enter")
	toAuthorize    = keys("enter", "enter")
	toToken        = keys("down", "down", "enter")
	toNoApp        = keys("down", "down", "down", "enter")
	toExplain      = keys("down", "down", "down", "down", "enter")
	toExchangeStep = keys("5", "down", "down", "down")
	approve        = decide(sandbox.Approve)
	findEmployee   = findCall("GET employees/7")
	twoScopes      = scopes("employee:read", "shift:read")
	fourScopes     = scopes("employee:read", "department:read", "employeegroup:read", "punchclockshift:read")
	threeScopes    = scopes("employee:read", "shift:read", "shift:create")
	atHome         = online(homeIP)
	sixScopes      = scopes("employee:read", "shift:read", "shift:create", "department:read", "skill:read", "ssn:read")
	manyScopes     = scopes(planday.ScopeNames()[2:13]...)
	otherApp       = registered(sandbox.App{ClientID: "another"})
	otherRedirect  = registered(sandbox.App{RedirectURI: "https://app.example/planday"})
	otherSpelling  = registered(sandbox.App{RedirectURI: "http://localhost:8765/callback/"})
	fewerScopes    = registered(sandbox.App{Scopes: []string{"employee:read", "shift:read"}})
	encode         = base64.RawURLEncoding.EncodeToString
)

const (
	sampleToken = "VxLtcy_OWkWoPKqs4uFhTg"
	homeIP      = "192.168.1.20"
)

// oddClaims has a number too big for a float, wide and combining characters, an escape sequence and a repeated name.
const oddClaims = `{"sub":100002348117421473,"aud":["a","b"],"exp":1772441000,` +
	`"FullName":"見本 Ame\u0301lie 👩‍🍳","Email":"a\u001b[2J","email":"b","email":"c"}`

// failedSignInLog has an exchange whose redirect URL is not the authorize request's.
const failedSignInLog = `GET https://id.planday.com/connect/authorize?client_id=` + sandbox.AppID +
	`&response_type=code&redirect_uri=https://app.example/cb&scope=openid%20offline_access&state=k3Jq9xW2pL7vN4tB
GET https://app.example/cb?code=6F1B0C2D9A8E7F3B4C5D6E7F8091A2B3&state=k3Jq9xW2pL7vN4tB
POST https://id.planday.com/connect/token
grant_type=authorization_code&client_id=` + sandbox.AppID +
	`&code=6F1B0C2D9A8E7F3B4C5D6E7F8091A2B3&redirect_uri=https://app.example/cb/
HTTP/1.1 400 Bad Request
{"error":"invalid_grant"}
`

const otherResponse = `{"access_token":"b3RoZXItdG9rZW4tMQ","expires_in":600,"token_type":"Bearer","scope":"openid"}`

const oddURL = "https://id.example.com/a?client_id=" + sandbox.AppID + "&response_type=code&scope=openid,shifts:read"

var (
	fakeSignature      = strings.Repeat("A", 342)
	oddToken           = encode([]byte(`{"alg":"RS256"}`)) + "." + encode([]byte(oddClaims)) + "." + fakeSignature
	manyScopesAndATypo = strings.Join(planday.ScopeNames()[:24], ",") + ",shifts:read"
)

var screens = map[string]func(*testing.T) *wizard.Driver{
	"app": screen(with(firstRun)),
	"app-invalid": screen(with(firstRun), paste("5a4db0c5-0000-4000-8000-00000000001"),
		keys("down", "ctrl+u", "localhost", "enter")),
	"app-saved":       screen(with(savedStates)),
	"app-demo":        screen(with(demo)),
	"app-token-as-id": screen(with(firstRun), paste(sampleToken)),

	"connections":             screen(with(returning, savedStates)),
	"connections-ascii":       screen(with(returning, savedStates, ascii), keys("n")),
	"connections-search":      screen(with(returning, savedStates), keys("/", "o", "t", "e", "l")),
	"connections-no-match":    screen(with(returning, savedStates), keys("/", "z")),
	"connections-selected":    screen(with(returning, savedStates), keys("ctrl+s")),
	"connections-remove-asks": screen(with(returning, savedStates), keys("ctrl+x")),
	"connections-removed":     screen(with(returning, savedStates), keys("ctrl+x", "y")),

	// One partner's story: two customers, of whom the hotel revokes.
	"home-add":           screen(nil, connectCafe, keys("a")),
	"home-added":         screen(nil, connectCafe, addHotel),
	"home-restarted":     screen(nil, hotelRevokes),
	"home-checking":      screen(nil, hotelRevokes, hold(planday.TokenPath), keys("c")),
	"home-checked":       screen(nil, hotelRevokes, checkAll),
	"home-refused":       screen(nil, hotelRevokes, keys("down", "enter", "r")),
	"home-opens-refused": screen(nil, hotelRevokes, checkAll, keys("enter")),
	"home-reconnect":     screen(with(noQR), hotelRevokes, checkAll, keys("r")),
	"home-new-token":     screen(nil, hotelRevokes, checkAll, keys("R")),
	"home-reconnected":   screen(nil, hotelRevokes, checkAll, keys("r"), approveFor(hotel)),
	"home-wrong-portal":  screen(nil, hotelRevokes, checkAll, keys("r"), approveFor(cafe)),
	"home-revoke-asks":   screen(nil, hotelRevokes, keys("enter", "x")),
	"home-one-left":      screen(nil, hotelRevokes, keys("enter", "x", "y", "esc")),

	"token":           screen(with(plandayApp), toToken),
	"token-no-app":    screen(with(firstRun), toToken),
	"token-pasted":    screen(nil, toToken, paste(sampleToken)),
	"token-is-app-id": screen(nil, toToken, paste(sandbox.AppID), keys("enter")),
	"token-proving":   screen(nil, toToken, hold(planday.TokenPath), paste(sampleToken), keys("enter")),
	"token-refused":   screen(nil, toToken, paste(sampleToken), keys("enter")),
	"token-result":    screen(nil, toToken, pasteWorkingToken, keys("enter")),

	"explain":          screen(nil, toExplain),
	"explain-unknown":  screen(nil, toExplain, paste("what is this?")),
	"explain-no-file":  screen(nil, toExplain, keys("down", "reply.json", "enter"), wait(time.Second)),
	"explain-response": screen(nil, toExplain, pasteTokenResponse),
	"explain-verified": screen(nil, toExplain, pasteTokenResponse, keys("s")),
	"explain-forged":   screen(nil, toExplain, paste(oddToken), keys("s")),
	"explain-compare":  screen(nil, toExplain, pasteTokenResponse, paste(otherResponse), keys("2")),
	"explain-json":     screen(nil, toExplain, pasteTokenResponse, keys("4")),

	"scopes":          screen(with(threeScopes), toScopes),
	"scopes-filtered": screen(nil, toScopes, keys("/", "social", "enter", "right", " ")),
	"scopes-warnings": screen(nil, toScopes, paste(manyScopesAndATypo), keys("end")),
	"scopes-ascii":    screen(with(ascii), toScopes),
	"scopes-none":     screen(nil, toScopes, keys("0", "enter")),
	"scopes-set":      screen(nil, toScopes, keys("3")),
	"scopes-by-word":  screen(nil, toScopes, keys("/", "punch in", "enter")),
	"scopes-by-path":  screen(nil, toScopes, keys("/"), paste(planday.APIURL+"/hr/v1/employees/7?special=Ssn")),
	"scopes-pasted":   screen(nil, toScopes, paste("GET /payroll/v1/payroll\rGET /hr/v1/nothing")),
	"scopes-no-call":  screen(nil, toScopes, keys("/", "datacenter", "enter")),
	"scopes-calls":    screen(nil, toScopes, keys("c")),
	"help":            screen(nil, toScopes, keys("?")),

	"new-app-scopes":    screen(with(firstRun), toNoApp),
	"new-app":           screen(with(firstRun), toNoApp, keys("1", "enter")),
	"new-app-many":      screen(with(firstRun), toNoApp, paste(manyScopesAndATypo), keys("1", "3", "4", "enter")),
	"new-app-invalid":   screen(with(firstRun), toNoApp, keys("1", "enter"), paste(sampleToken)),
	"new-app-authorize": screen(with(noQR), toNoApp, keys("enter"), paste(sandbox.AppID), keys("enter")),

	"authorize-preparing":   screen(nil, hold(planday.DiscoveryPath), toAuthorize),
	"authorize":             screen(nil, toAuthorize),
	"authorize-dense":       screen(with(threeScopes), toAuthorize),
	"authorize-plain-font":  screen(with(threeScopes, plainFont, container), toAuthorize),
	"authorize-all-scopes":  screen(with(scopes(planday.ScopeNames()...)), toAuthorize),
	"authorize-full-screen": screen(nil, toAuthorize, keys("f")),
	"authorize-waiting":     screen(nil, toAuthorize, wait(31*time.Second)),
	"authorize-old-tab":     screen(nil, toAuthorize, visit("http://localhost:8765/callback?code=x&state=old")),
	"authorize-bad-paste":   screen(with(remote), toAuthorize, paste("hello"), keys("enter")),
	"authorize-short-link":  screen(with(remote, listening), toAuthorize),
	"authorize-ssh":         screen(with(ssh), toAuthorize),
	"authorize-listen":      screen(with(listening, https), toAuthorize),
	"authorize-no-qr":       screen(with(noQR), toAuthorize, keys("c")),
	"authorize-demo":        screen(with(demo), toAuthorize),
	"authorize-two-scopes":  screen(with(twoScopes), toAuthorize),
	"authorize-four-scopes": screen(with(fourScopes, plainFont), toAuthorize),
	"authorize-ascii":       screen(with(ascii), toAuthorize),

	"consent":          screen(with(demo, threeScopes), toAuthorize, keys("enter")),
	"consent-unticked": screen(with(demo, sixScopes), toAuthorize, keys("enter", "down", " ", "right")),
	"consent-ascii":    screen(with(demo, ascii), toAuthorize, keys("enter")),

	"phone":              screen(with(atHome), toAuthorize, keys("m")),
	"phone-container":    screen(with(atHome, container), toAuthorize, keys("m")),
	"phone-flag":         screen(with(atHome, phoneFlag(":8766"), sixScopes, plainFont), toAuthorize),
	"phone-many-scopes":  screen(with(atHome, manyScopes, plainFont), toAuthorize, keys("m")),
	"phone-moved":        screen(with(online(homeIP, "10.0.0.7")), toAuthorize, keys("m", "m")),
	"phone-pasting":      screen(with(atHome), toAuthorize, keys("m"), paste("hello"), keys("enter")),
	"phone-demo":         screen(with(atHome, demo), toAuthorize, keys("m")),
	"phone-demo-offline": screen(with(demo), toAuthorize, keys("m")),
	"phone-offline":      screen(nil, toAuthorize, keys("m")),
	"phone-cannot-bind":  screen(with(atHome), refuseToBind, toAuthorize, keys("m")),
	"phone-minimal":      screen(with(atHome, minimal), toAuthorize, keys("m")),
	"phone-ascii":        screen(with(atHome, ascii), toAuthorize, keys("m")),
	"phone-help":         screen(with(online(homeIP, "10.0.0.7")), toAuthorize, keys("m", "?")),

	"mistake-app-id":         screen(with(otherApp), toAuthorize),
	"mistake-redirect":       screen(with(otherRedirect), toAuthorize),
	"mistake-redirect-field": screen(with(otherRedirect), toAuthorize, keys("e")),
	"mistake-spelling":       screen(with(otherSpelling), toAuthorize),
	"mistake-scope":          screen(with(demo, threeScopes, fewerScopes), toAuthorize),
	"mistake-scope-field":    screen(with(threeScopes, fewerScopes), toAuthorize, keys("e")),

	"exchange": screen(nil, toAuthorize, hold(planday.PortalPath), approve),

	"result":              screen(nil, toAuthorize, approve, wait(time.Second)),
	"result-partial":      screen(with(threeScopes), toAuthorize, decide(sandbox.UntickOne)),
	"result-expired":      screen(nil, toAuthorize, approve, wait(65*time.Minute)),
	"result-failed-check": screen(with(fault(sandbox.BadSignature)), toAuthorize, approve),
	"result-skewed-clock": screen(with(fault(sandbox.SkewedClock)), toAuthorize, approve),
	"result-id-token":     screen(nil, toAuthorize, approve, keys("2")),
	"result-access-token": screen(nil, toAuthorize, approve, wait(time.Second), keys("3")),
	"result-revealed":     screen(nil, toAuthorize, approve, keys("v")),
	"result-checks":       screen(with(fault(sandbox.SkewedClock)), toAuthorize, approve, keys("4")),
	"result-code":         screen(nil, toAuthorize, approve, keys("6")),
	"result-code-go":      screen(nil, toAuthorize, approve, keys("6", "n", "n")),
	"result-code-asks":    screen(nil, toAuthorize, approve, ownFile("planday.py"), keys("6", "f")),
	"result-json":         screen(nil, toAuthorize, approve, keys("8")),
	"result-json-claims":  screen(nil, toAuthorize, approve, keys("8", "n")),
	"result-json-saved":   screen(with(returning, savedStates), keys("enter", "8")),
	"result-changes":      screen(with(fault(sandbox.Rotation)), toAuthorize, approve, keys("r", "4")),
	"result-half-life":    screen(nil, toAuthorize, approve, wait(30*time.Minute)),
	"result-ascii":        screen(with(ascii), toAuthorize, approve, wait(45*time.Minute)),
	"result-probe":        screen(with(demo, threeScopes), toAuthorize, keys("a", "t"), wait(time.Second)),
	"result-refreshed":    screen(with(fault(sandbox.Rotation)), toAuthorize, approve, wait(time.Minute), keys("r")),
	"result-revoke-asks":  screen(nil, toAuthorize, approve, keys("x")),
	"result-revoked":      screen(nil, toAuthorize, approve, keys("x", "y")),

	"api":          screen(nil, toAuthorize, approve, keys("7")),
	"api-ascii":    screen(with(ascii), toAuthorize, approve, keys("7", "n")),
	"api-locked":   screen(nil, toAuthorize, approve, keys("7", "n")),
	"api-search":   screen(nil, toAuthorize, approve, findCall("punch")),
	"api-no-match": screen(nil, toAuthorize, approve, findCall("zebra")),
	"api-values":   screen(nil, toAuthorize, approve, findCall("GET payroll"), keys("enter", "enter")),
	"api-personal": screen(nil, toAuthorize, approve, findEmployee, keys("enter", "7", "down", " ")),
	"api-waiting": screen(nil, toAuthorize, approve, hold(planday.PortalPath),
		findCall("portal/"), keys("enter")),
	"api-reply":     screen(nil, toAuthorize, approve, findEmployee, keys("enter", "7", "enter")),
	"api-forbidden": screen(nil, toAuthorize, approve, keys("7", "n", "enter")),
	"api-not-found": screen(nil, toAuthorize, approve, findEmployee, keys("enter", "999", "enter")),
	"api-write":     screen(nil, toAuthorize, approve, findCall("PUT employees/7"), keys("enter")),
	"api-demo":      screen(with(demo), toAuthorize, keys("a", "7")),

	"flow":              screen(nil, toAuthorize, approve, keys("5")),
	"flow-demo":         screen(with(demo, twoScopes), toAuthorize, keys("a", "5")),
	"flow-consent":      screen(nil, toAuthorize, approve, keys("5", "down")),
	"flow-callback":     screen(nil, toAuthorize, approve, keys("5", "down", "down")),
	"flow-exchange":     screen(nil, toAuthorize, approve, toExchangeStep),
	"flow-tokens":       screen(nil, toAuthorize, approve, toExchangeStep, keys("down")),
	"flow-raw":          screen(nil, toAuthorize, approve, toExchangeStep, keys("o")),
	"flow-discovery":    screen(nil, toAuthorize, approve, keys("5", "home")),
	"flow-ascii":        screen(with(ascii), toAuthorize, approve, toExchangeStep),
	"flow-revoked":      screen(nil, toAuthorize, approve, keys("x", "y", "5")),
	"flow-imported":     screen(nil, toToken, pasteWorkingToken, keys("enter", "5")),
	"flow-declined":     screen(nil, toAuthorize, decide(sandbox.Decline), keys("2")),
	"flow-expired-code": screen(with(fault(sandbox.ExpiredCode)), toAuthorize, approve, keys("2")),

	"authorize-parameters": screen(nil, toAuthorize, keys("tab")),
	"authorize-stepping":   screen(nil, toAuthorize, keys("s")),
	"paused":               screen(with(stepping), toAuthorize, approve, wait(time.Minute)),
	"paused-expired":       screen(with(stepping), toAuthorize, approve, wait(6*time.Minute)),
	"paused-too-long":      screen(with(stepping), toAuthorize, approve, wait(6*time.Minute), keys("enter")),

	"tour-offered": screen(with(demo, twoScopes), toAuthorize, keys("a")),
	"tour-sees":    screen(with(demo, twoScopes), toAuthorize, keys("a"), play(1)),
	"tour-unticked": screen(with(demo, scopes("employee:read", "ssn:read", "shift:create", "shift:read")), toAuthorize,
		keys("t"), play(1)),
	"tour-clock-moves":  screen(with(demo), toAuthorize, keys("a"), play(1), keys("enter"), wait(450*time.Millisecond)),
	"tour-expired":      screen(with(demo), toAuthorize, keys("a"), play(2)),
	"tour-refreshed":    screen(with(demo), toAuthorize, keys("a"), play(3)),
	"tour-disconnected": screen(with(demo), toAuthorize, keys("a"), play(4)),
	"tour-refused":      screen(with(demo), toAuthorize, keys("a"), play(5)),
	"tour-flow":         screen(with(demo), toAuthorize, keys("a"), play(5), keys("esc", "5")),

	"problem-declined":     screen(nil, toAuthorize, decide(sandbox.Decline)),
	"problem-timed-out":    screen(nil, toAuthorize, wait(10*time.Minute)),
	"problem-mistake":      screen(with(threeScopes, fewerScopes), toAuthorize, wait(10*time.Minute)),
	"problem-port":         screen(nil, takePort, toAuthorize),
	"problem-expired-code": screen(with(fault(sandbox.ExpiredCode)), toAuthorize, approve),
	"problem-refresh":      screen(nil, toAuthorize, approve, hold(planday.TokenPath), keys("r"), wait(30*time.Second)),
	"problem-error-page":   screen(with(demo, scopes("reports:read")), toAuthorize, keys("a")),

	"inspect-token":  screen(with(inspecting("Bearer " + oddToken))),
	"inspect-claims": screen(with(inspecting(oddToken)), keys("right")),
	"inspect-url":    screen(with(inspecting(oddURL))),
	"inspect-flow":   screen(with(inspecting(failedSignInLog))),
	"inspect-error":  screen(with(inspecting(`{"error":"invalid_grant"}`))),
}
