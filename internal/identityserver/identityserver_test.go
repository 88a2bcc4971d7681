package identityserver

import (
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The sandbox's tests hold each answer against IdentityServer's. These are about what only a reader is told.

const appID = "5a4db0c5-0000-4000-8000-000000000001"

func authorize(name, value string) Mistakes {
	query := url.Values{
		"client_id":     {appID},
		"response_type": {"code"},
		"redirect_uri":  {"https://app.example/cb"},
		"scope":         {"openid offline_access"},
	}
	query.Set(name, value)
	return Server{Quote: strconv.Quote}.Authorize(Request{Method: http.MethodGet, Query: query})
}

func TestOneMistakeIsReportedOnce(t *testing.T) {
	tests := []struct{ name, value, want string }{
		{"scope", "openid,offline_access", "fail scope.commas"},
		{"scope", "openid%20offline_access", "fail scope.encoding"},
		{"scope", "openid offline_access shifts:read", "fail scope.unknown"},
		{"scope", "offline_access", "warn scope.openid"},
		{"client_id", "{" + appID + "}", "fail client_id"},
		{"client_secret", "x", "fail client_secret"},
		{"redirect_uri", "https://app.example/cb#done", "fail redirect_uri"},
		{"redirect_uri", "https://app.example/" + strings.Repeat("a", 400), "warn redirect_uri.length"},
		{"code_challenge", strings.Repeat("a", 43), "warn code_challenge"},
		{"prompt", "always", "warn prompt"},
	}
	for _, test := range tests {
		mistakes := authorize(test.name, test.value)
		require.Len(t, mistakes, 1, test)
		assert.Equal(t, test.want, fmt.Sprint(mistakes[0].Severity, " ", mistakes[0].ID))
	}
}

func TestAnExchangeIsExplainedWithoutValues(t *testing.T) {
	request := Request{Form: url.Values{"client_id": {appID}, "redirect_uri": {"https://app.example/secret"}}}
	origin := &Origin{Name: "step 1", ClientID: appID, RedirectURI: "https://app.example/cb"}

	refusal, _ := Server{}.Exchange(request, origin).Refusal()
	assert.Equal(t, "redirect_uri has another path than step 1", refusal.Reason)
}
