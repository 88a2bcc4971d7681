package sandbox_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

func TestGivenTokensWorkFromTheStart(t *testing.T) {
	p := newPartner(t, sandbox.Options{Tokens: []string{"first", long(200)}})
	assert.Equal(t, http.StatusOK, p.call(p.refresh("first", nil).Access))

	accessToken := p.refresh(long(200), params{"client_id": otherAppID}).Access
	header := params{"Authorization": "Bearer " + accessToken, "X-ClientId": otherAppID}
	assert.Contains(t, p.send(http.MethodGet, planday.PortalPath, "", header).Body.String(), `"id":1002`)
	assert.Equal(t, http.StatusUnauthorized, p.call(accessToken), "an access token is still for one app")

	p.revoke("first")
	assert.Empty(t, p.refresh("first", nil))
}

func TestAGivenTokenHasTheAppsScopes(t *testing.T) {
	app := sandbox.App{Scopes: []string{"shift:read"}}
	p := newPartner(t, sandbox.Options{App: app, Tokens: []string{"first"}})

	assert.Equal(t, http.StatusForbidden, p.call(p.refresh("first", nil).Access))
	assert.Equal(t, []string{"shift:read"}, p.server.Report().Scopes.Granted)
}
