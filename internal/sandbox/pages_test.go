package sandbox_test

import (
	"html"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

// newPagesPartner has a sandbox that shows its pages, for an app with two scopes.
func newPagesPartner(t *testing.T, options sandbox.Options) *partner {
	options.Key = testkit.Key()
	options.App = sandbox.App{ClientID: sandbox.AppID, RedirectURI: redirectURL}
	options.App.Scopes = []string{"shift:read", "payroll:read"}
	return &partner{t: t, server: sandbox.New(baseURL, options)}
}

// follow returns where a GET is redirected to.
func (p *partner) follow(target string) string { return p.get(target, "").Header().Get("Location") }

// submit returns where a form is redirected to.
func (p *partner) submit(action, form string) string {
	return p.post(action, form).Header().Get("Location")
}

func (p *partner) page(target string) string {
	return html.UnescapeString(p.get(target, "").Body.String())
}

// startSignIn returns the page that the authorize request leads to.
func (p *partner) startSignIn(changes params) string {
	const scope = "openid offline_access shift:read payroll:read"
	query := encode(params{"response_type": "code", "redirect_uri": redirectURL, "scope": scope}, changes)
	return p.follow(planday.AuthorizePath + "?" + query)
}

// formOf returns what a browser would post from a consent page, but for the boxes and the button.
func (p *partner) formOf(page string) (action, form string) {
	pattern := regexp.MustCompile(`action="(.+?)">\s*<input type="hidden" name="request" value="(\w+)"`)
	match := pattern.FindStringSubmatch(page)
	require.NotNil(p.t, match, page)
	return match[1], "request=" + match[2]
}

func TestTheErrorPageGivesItsReasonAndWhereToLook(t *testing.T) {
	tests := []struct {
		mistake        params
		reason, advice string
	}{
		{params{"client_id": otherAppID}, "No app has this App ID.", "Compare client_id"},
		{params{"redirect_uri": redirectURL + "/"}, "The redirect URL is not registered", "Compare redirect_uri"},
		{params{"scope": "openid ssn:read"}, "The app does not have one of the scopes.", "Compare scope"},
		{params{"scope": strings.Repeat("shift:read ", 30)}, "longer than 300 characters", "Ask for fewer scopes"},
		{params{"response_type": ""}, "malformed or incomplete", "It needs client_id, response_type=code"},
	}
	p := newPagesPartner(t, sandbox.Options{})
	for _, test := range tests {
		page := p.page(p.startSignIn(test.mistake))

		assert.Contains(t, page, test.reason)
		assert.Contains(t, page, test.advice)
		assert.Contains(t, page, "planday-connect doctor")
	}

	assert.Contains(t, p.page(p.follow("/consent?request=0")), "does not know this sign-in")
	assert.Contains(t, p.page("/home/error"), "malformed or incomplete")
}

func TestTheConsentPageSpeaksToACustomer(t *testing.T) {
	p := newPagesPartner(t, sandbox.Options{})
	picker := p.startSignIn(nil)
	assert.Contains(t, p.page(picker), "The app gets into only the one that you choose.")
	assert.Contains(t, p.page(picker), `name="portal" value="1002"`)

	page := p.page(p.submit(picker, "portal=1002"))
	assert.Contains(t, page, "Let this app into Sample Hotel?")
	assert.Contains(t, page, `name="scope" value="shift:read" checked`)
	assert.Contains(t, page, "<strong>Stay connected until you disconnect.</strong> <code>offline_access</code>")
	assert.Contains(t, page, "in a period.</strong> <em>sensitive</em> <code>payroll:read</code>")
	assert.NotContains(t, page, "token")
}

func TestAnAnsweredSignInSaysHowItEnded(t *testing.T) {
	outcomes := map[string]string{"approve": "It was approved for Sample Hotel.", "decline": "It was declined."}
	for decision, want := range outcomes {
		p := newPagesPartner(t, sandbox.Options{})
		picker := p.startSignIn(nil)
		consent := p.submit(picker, "portal=1002")
		action, form := p.formOf(p.page(consent))
		assert.Contains(t, p.submit(action, form+"&decision="+decision), redirectURL)

		secondClick := p.submit(action, form+"&decision=approve")
		for _, address := range []string{secondClick, consent, picker, p.submit(picker, "portal=1001")} {
			assert.Contains(t, p.page(address), "This sign-in was already answered")
			assert.Contains(t, p.page(address), want)
		}
	}
}

func TestAConsentPageApprovesThePortalThatItNames(t *testing.T) {
	p := newPagesPartner(t, sandbox.Options{})
	picker := p.startSignIn(nil)
	firstTab := p.submit(picker, "portal=1002")
	secondTab := p.submit(picker, "portal=1001")

	page := p.page(firstTab)
	assert.Contains(t, page, "Let this app into Sample Hotel?")
	assert.Contains(t, p.page(secondTab), "Let this app into Sample Cafe?")

	action, form := p.formOf(page)
	callback, err := url.Parse(p.submit(action, form+"&decision=approve"))
	require.NoError(t, err)
	got := p.exchange(callback.Query().Get("code"), nil)
	assert.Contains(t, p.get("/portal/v1.0/info", got.Access).Body.String(), "Sample Hotel")
}

func TestConsentMayTakeAnyTime(t *testing.T) {
	clock := &testkit.Clock{}
	p := newPagesPartner(t, sandbox.Options{Now: clock.Now})
	picker := p.startSignIn(nil)
	clock.Advance(24 * time.Hour)

	assert.Contains(t, p.page(picker), "Choose a portal")
}

func TestTheOtherPagesSayWhyTheyAreShown(t *testing.T) {
	p := newPartner(t, withFault(sandbox.HTMLError))
	formPost := params{"response_type": "code", "redirect_uri": redirectURL, "scope": "openid"}
	formPost["response_mode"] = "form_post"
	reasons := map[string]string{
		"/": "planday-connect --issuer " + baseURL + " --client-id " + sandbox.AppID,
		planday.AuthorizePath + "?" + encode(formPost, nil): "It asked for the answer to be posted.",
		p.follow("/connect/endsession"):                     "The app's tokens still work.",
		planday.TokenPath:                                   "This page stands in for a proxy's.",
	}
	for target, want := range reasons {
		assert.Contains(t, p.page(target), want)
	}

	p.stage("outage")
	assert.Contains(t, p.page("/"), "This page stands in for a gateway's.")
}
