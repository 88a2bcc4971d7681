package ui_test

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/wizard"
)

func TestAMistakeIsNamedAndItsKeyGoesToTheField(t *testing.T) {
	t.Parallel()
	tests := []struct {
		app            sandbox.App
		blame, focused string
	}{
		{sandbox.App{ClientID: "another"}, "Check the App ID", "› App ID"},
		{sandbox.App{RedirectURI: "https://app.example/cb"}, "Check the redirect URL", "› Redirect URL"},
		{sandbox.App{Scopes: []string{"employee:read"}}, "Check the scopes", "shift:create  Put new shifts"},
	}
	for _, test := range tests {
		s := setupOnline("employee:read", "shift:create")
		s.Sandbox.App = test.app
		onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
			// The focus is left elsewhere, and the scope is filtered out.
			d.Press("esc", "esc", "down", "enter", "/", "skill", "enter", "enter", "m")
			assert.Contains(t, d.Screen(), test.blame)
			assert.Contains(t, scan(t, d), homeIP)

			d.Press("e")
			assert.Contains(t, d.Screen(), test.focused)
			assert.Empty(t, d.BeyondLoopback())
		})
	}
}

func TestARegisteredSpellingIsOffered(t *testing.T) {
	t.Parallel()
	s := setup()
	s.Sandbox.App.RedirectURI = "http://localhost:8765/callback/"
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Press("r")
		assert.NotContains(t, d.Screen(), "Check the")
		d.Visit(approve(t, d))
		assert.Contains(t, d.Screen(), "Connected")
		d.Press("esc")
		assert.Contains(t, d.Screen(), s.Sandbox.App.RedirectURI)
	})
}

func TestTheListenerOutlastsAMistake(t *testing.T) {
	t.Parallel()
	s := setup()
	s.Sandbox.App.ClientID = "another"
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Visit("http://localhost:8765/callback?code=x&state=old")
		assert.Regexp(t, `(?s)old tab.*Check the App ID.*Waiting`, d.Screen())
	})
}

// onSlowPreflight runs test while the server sits on a request that it would refuse.
func onSlowPreflight(t *testing.T, test func(d *wizard.Driver)) {
	synctest.Test(t, func(*testing.T) {
		s := setup()
		s.Sandbox.App.ClientID = "another"
		d := wizard.Start(s)
		defer d.Stop()
		d.Hold(planday.AuthorizePath)
		d.Press("enter", "enter")
		test(d)
	})
}

func TestAnUnclearAnswerShowsNothing(t *testing.T) {
	t.Parallel()
	onSlowPreflight(t, func(d *wizard.Driver) {
		d.Wait(5 * time.Minute)
		assert.Contains(t, d.Screen(), "Waiting")
		assert.NotContains(t, d.Screen(), "Check the")
	})
}

func TestThePreflightEndsWithItsAttempt(t *testing.T) {
	t.Parallel()
	waysOut := map[string]func(*wizard.Driver){
		"back": func(d *wizard.Driver) { d.Press("esc") },
		"declined": func(d *wizard.Driver) {
			_, state, _ := strings.Cut(d.URL(), "&state=")
			d.Visit("http://localhost:8765/callback?error=access_denied&state=" + state)
		},
		"quit": func(d *wizard.Driver) { d.Model.Close() },
	}
	for name, leave := range waysOut {
		onSlowPreflight(t, func(d *wizard.Driver) {
			assert.Equal(t, 1, d.HeldCount(), name)
			started := time.Now()
			leave(d)
			synctest.Wait()
			assert.Zero(t, d.HeldCount(), name)
			assert.Zero(t, time.Since(started), name)
		})
	}
}

func TestAMistakeOutlastsItsAttempt(t *testing.T) {
	t.Parallel()
	endings := map[string]func(*wizard.Driver){
		"timed out":        func(d *wizard.Driver) { d.Wait(10 * time.Minute) },
		"error page shown": func(d *wizard.Driver) { d.Press("a") },
		"error page pasted": func(d *wizard.Driver) {
			d.Paste(wizard.Issuer + "/home/error?errorId=CfDJ8")
			d.Press("enter")
		},
	}
	for name, end := range endings {
		s := setup("employee:read", "shift:create")
		s.Demo = true
		s.Sandbox.App.Scopes = []string{"employee:read"}
		onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
			end(d)
			assert.Regexp(t, `(?s)✗ (Timed out|.*error page).*Check the scopes.*shift:create`, d.Screen(), name)
			assert.NotContains(t, d.Screen(), "doctor", name)

			d.Press("e")
			assert.Contains(t, d.Screen(), "shift:create  Put new shifts", name)
		})
	}
}

func TestARegisteredSpellingIsOfferedAfterATimeout(t *testing.T) {
	t.Parallel()
	s := setup()
	s.Sandbox.App.RedirectURI = "http://localhost:8765/callback/"
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		d.Wait(10 * time.Minute)
		d.Press("r")
		d.Visit(approve(t, d))
		assert.Contains(t, d.Screen(), "Connected")
	})
}

func TestATimeoutDoesNotBlameARequestThatTheServerAccepts(t *testing.T) {
	t.Parallel()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Wait(11 * time.Minute)
		assert.Contains(t, d.Screen(), "Nobody finished the consent page")
		assert.NotContains(t, d.Screen(), "App ID")
	})
}
