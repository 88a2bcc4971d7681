package ui_test

import (
	"context"
	"net/http"
	"net/url"
	"regexp"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/machine"
	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit/wizard"
)

const exchangeRequest = "POST " + planday.TokenPath

// onPaused runs test on a wizard that holds a code, with the page that the browser got.
func onPaused(t *testing.T, test func(t *testing.T, d *wizard.Driver, page string)) {
	t.Helper()
	onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
		d.Press("s")
		page := openPage(t, d, approve(t, d))
		require.Equal(t, machine.Paused, d.State())
		test(t, d, page)
	})
}

// openPage opens an address as a browser would, and returns the page.
func openPage(t *testing.T, d *wizard.Driver, address string) string {
	page, err := sandbox.Visitor{Transport: d.Network}.Open(t.Context(), address)
	require.NoError(t, err)
	d.Wait(0)
	return page
}

func TestAPauseSendsTheCodeOnlyOnEnter(t *testing.T) {
	t.Parallel()
	onPaused(t, func(t *testing.T, d *wizard.Driver, page string) {
		assert.Contains(t, page, "Go on in the terminal")
		d.Wait(time.Minute)
		assert.Contains(t, d.Screen(), "likely to work for 4:00 more")
		assert.NotContains(t, d.Requests(), exchangeRequest)

		d.Press("enter")
		assert.Contains(t, d.Screen(), "Connected to Sample Cafe")
	})
}

func TestLeavingAPauseSendsNothing(t *testing.T) {
	t.Parallel()
	for _, key := range []string{"esc", "q", "ctrl+c"} {
		onPaused(t, func(t *testing.T, d *wizard.Driver, _ string) {
			d.Press(key)
			outcome := d.Stop()

			assert.ErrorIs(t, outcome.Err, context.Canceled, key)
			assert.NotContains(t, d.Requests(), exchangeRequest, key)
		})
	}
}

func TestTheCopiedCommandWorksAndTheSpentCodeIsExplained(t *testing.T) {
	t.Parallel()
	onPaused(t, func(t *testing.T, d *wizard.Driver, _ string) {
		d.Press("c")
		form := url.Values{}
		for _, field := range regexp.MustCompile(`urlencode '?(\w+)=([^' ]+)`).FindAllStringSubmatch(d.Copies[0], -1) {
			form.Set(field[1], field[2])
		}
		client := http.Client{Transport: d.Network}
		resp, err := client.PostForm(wizard.Issuer+planday.TokenPath, form)
		require.NoError(t, err)
		defer resp.Body.Close()
		require.Equal(t, http.StatusOK, resp.StatusCode)

		d.Press("enter")
		assert.Contains(t, d.Screen(), "1. The code was spent, if the curl command was run")
	})
}

func TestACodeThatExpiresDuringThePauseIsExplained(t *testing.T) {
	t.Parallel()
	onPaused(t, func(t *testing.T, d *wizard.Driver, _ string) {
		d.Wait(20 * time.Minute) // Longer than the wait for the browser may be.
		d.Press("enter")
		assert.Contains(t, d.Screen(), "1. The code expired during the pause of 20 min")
	})
}

func TestThePauseCanBeTurnedOffAgain(t *testing.T) {
	t.Parallel()
	s := setup()
	s.Step = true
	onAuthorize(t, s, func(t *testing.T, d *wizard.Driver) {
		require.Contains(t, d.Screen(), "It will pause")
		d.Press("s")
		d.Visit(approve(t, d))
		assert.Equal(t, machine.Result, d.State())
	})
}

func TestAPageSaysWhatIsTrueNow(t *testing.T) {
	t.Parallel()
	for _, first := range []sandbox.Decision{sandbox.Approve, sandbox.Decline} {
		onAuthorize(t, setup(), func(t *testing.T, d *wizard.Driver) {
			address := d.URL()
			used, err := d.Consent(address, first)
			require.NoError(t, err)
			outcome := openPage(t, d, used)
			second, err := d.Consent(address, sandbox.Approve)
			require.NoError(t, err)

			assert.Equal(t, outcome, openPage(t, d, used), "a reload")
			assert.Contains(t, openPage(t, d, second), "The sign-in had ended")
			for _, stray := range []string{"/callback?code=x&state=old", "/callback", "/"} {
				assert.Contains(t, openPage(t, d, "http://localhost:8765"+stray), "No sign-in is waiting", stray)
			}
			if first == sandbox.Approve {
				d.Press("x", "y")
				assert.Contains(t, openPage(t, d, used), "has been revoked since")
			}
		})
	}
}
