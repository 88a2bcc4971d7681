package sandbox_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
)

func TestWhatOtherOriginsMayCall(t *testing.T) {
	isOpen := map[string]bool{
		planday.TokenPath:     true,
		planday.RevokePath:    true,
		planday.DiscoveryPath: true,
		employeesPath:         true,
		planday.AuthorizePath: false,
		"/consent":            false,
		"/sandbox/findings":   false,
		"/sandbox/events":     false,
		"/sandbox/other":      false,
	}
	p := newPartner(t, sandbox.Options{})
	for path, want := range isOpen {
		header := params{"Origin": "http://localhost:3000", "Access-Control-Request-Method": "PUT"}
		preflight := p.send(http.MethodOptions, path, "", header)
		reply := p.send(http.MethodGet, path, "", header)

		assert.Equal(t, want, preflight.Code == http.StatusNoContent, path)
		assert.Equal(t, want, reply.Header().Get("Access-Control-Allow-Origin") == "*", path)
	}
	assert.Empty(t, p.findingIDs())
}
