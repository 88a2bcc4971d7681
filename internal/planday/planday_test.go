package planday

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
)

func TestCatalogue(t *testing.T) {
	names, descriptions := map[string]bool{}, map[string]bool{}
	var reads []string
	for _, scope := range Scopes {
		names[scope.Name], descriptions[scope.Description] = true, true
		if strings.HasSuffix(scope.Name, ":read") {
			reads = append(reads, scope.Name)
		}
	}
	assert.Len(t, names, 72)
	assert.Len(t, descriptions, 72)
	assert.Contains(t, ScopeLengthWarning(WithRequired(reads)), "450 characters")
	assert.Empty(t, ScopeLengthWarning([]string{strings.Repeat("a", 300)}))
}

func TestUnknownSuggestsTheRealName(t *testing.T) {
	assert.Empty(t, UnknownScopeWarning("shift:read"))
	for name, want := range map[string]string{
		"shifts:read": "did you mean shift:read?", "Employee:Read": "did you mean employee:read?",
		"employee.read": "did you mean employee:read?", "revenue:create": "did you mean revenue:set?",
		"portal:read": "leave it out",
	} {
		assert.Contains(t, UnknownScopeWarning(name), want)
	}
}

func TestLikelyScope(t *testing.T) {
	for _, probe := range Probes {
		assert.Equal(t, probe.Scope, LikelyScope("GET", probe.Path))
	}
	assert.Equal(t, "employee:deactivate", LikelyScope("PUT", "/hr/v1.0/employees/deactivate/7"))
	assert.Equal(t, "revenue:set", LikelyScope("POST", "revenue/v1.0/revenue"))
	assert.Empty(t, LikelyScope("GET", "/"))
}

type fixture struct {
	API
	calls, notices []string
}

// newAPI returns a client whose first token is "old-token" and whose second is "new-token".
func newAPI(t *testing.T, handler func(w http.ResponseWriter, r *http.Request, call int)) *fixture {
	f := &fixture{}
	calls := make(chan string, 100)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		calls <- r.Method + " " + r.URL.RequestURI()
		handler(w, r, len(calls))
	}))
	t.Cleanup(server.Close)
	f.API = API{
		Web: httpclient.New(nil), BaseURL: server.URL, ClientID: "app", Granted: []string{"shift:read"}, MaxWait: time.Minute,
		OnWait: func(notice string) { f.notices = append(f.notices, notice) },
		Token: func(_ context.Context, rejected string) (string, error) {
			if rejected == "" {
				return "old-token", nil
			}
			return "new-token", nil
		},
	}
	f.Web.Trace.OnEntry = func(e httpclient.Entry) {
		f.calls = append(f.calls, e.Request.Method+" "+strings.TrimPrefix(e.Request.URL, server.URL))
	}
	t.Cleanup(func() { assert.Len(t, calls, len(f.calls), "the transport repeated a request") })
	return f
}

func TestCallRefreshesOnceOn401(t *testing.T) {
	api := newAPI(t, func(w http.ResponseWriter, r *http.Request, call int) {
		assert.Equal(t, "app", r.Header.Get("X-ClientId"))
		assert.Equal(t, []string{"Bearer old-token", "Bearer new-token"}[call-1], r.Header.Get("Authorization"))
		w.WriteHeader(http.StatusUnauthorized)
	})
	_, err := api.Call(t.Context(), "GET", "a", nil)
	assert.Equal(t, diagnose.APIUnauthorized, diagnose.Explain(err).Kind)
	assert.Len(t, api.calls, 2)
}

func TestCallWaitsOutRateLimitsWithinBounds(t *testing.T) {
	for reset, wantCalls := range map[string]int{"0": maxRetries + 1, "3600": 1, "1e300": 1} {
		api := newAPI(t, func(w http.ResponseWriter, _ *http.Request, _ int) {
			w.Header().Set("X-Ratelimit-Reset", reset)
			w.WriteHeader(http.StatusTooManyRequests)
		})
		_, err := api.Call(t.Context(), "GET", "a", nil)
		assert.Equal(t, diagnose.RateLimited, diagnose.Explain(err).Kind)
		assert.Len(t, api.calls, wantCalls)
		assert.Len(t, api.notices, wantCalls-1)
	}
}

func TestAWriteOfUnknownOutcomeIsNotRepeated(t *testing.T) {
	for _, method := range []string{"POST", "PUT", "DELETE"} {
		api := newAPI(t, func(w http.ResponseWriter, _ *http.Request, call int) {
			switch call {
			case 2: // On a reused connection, where a transport is most tempted to retry.
				panic(http.ErrAbortHandler)
			case 3:
				w.WriteHeader(http.StatusBadGateway)
			}
		})
		_, err := api.Call(t.Context(), "GET", "a", nil)
		require.NoError(t, err)
		for range 2 {
			_, err = api.Call(t.Context(), method, "a", []byte("{}"))
			assert.Equal(t, diagnose.WriteUnknown, diagnose.Explain(err).Kind)
		}
		assert.Len(t, api.calls, 3)
	}
}

func TestAnInterruptedWriteSaysThatItsOutcomeIsUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	api := newAPI(t, func(_ http.ResponseWriter, r *http.Request, _ int) { cancel(); <-r.Context().Done() })
	_, err := api.Call(ctx, "DELETE", "a", nil)
	assert.Equal(t, diagnose.ExitCancelled, diagnose.Explain(err).Exit)
	assert.Contains(t, diagnose.Explain(err).Next, "may or may not")
}

func TestTheTokenStaysWithItsAPI(t *testing.T) {
	api := newAPI(t, func(http.ResponseWriter, *http.Request, int) {})
	for _, target := range []string{"http://127.0.0.1:1/a", "//127.0.0.1:1/a", api.BaseURL + "0/a", api.BaseURL + "@127.0.0.1:1/", ""} {
		_, err := api.Call(t.Context(), "GET", target, nil)
		assert.Equal(t, diagnose.ExitUsage, diagnose.Explain(err).Exit, target)
	}
	for _, target := range []string{api.BaseURL + "/a?q=b c", "@b/a%2Fb"} {
		_, err := api.Call(t.Context(), "GET", target, nil)
		require.NoError(t, err)
	}
	assert.Equal(t, []string{"GET /a?q=b%20c", "GET /@b/a%2Fb"}, api.calls)
}

func TestPages(t *testing.T) {
	for name, c := range map[string]struct {
		paging        string
		ignoresOffset bool
		want          string
		fails         bool
	}{
		"with a total":     {paging: `{"total":5}`, want: "[0,1][2,3][4]"},
		"with null paging": {paging: "null", want: "[0,1][2,3][4]"},
		"not paged at all": {paging: "null", ignoresOffset: true, want: "[0,1]"},
		"stuck":            {paging: `{"total":5}`, ignoresOffset: true, want: "[0,1]", fails: true},
	} {
		api := newAPI(t, func(w http.ResponseWriter, r *http.Request, _ int) {
			offset, _ := strconv.Atoi(r.FormValue("offset"))
			if c.ignoresOffset {
				offset = 0
			}
			items := []string{"0", "1", "2", "3", "4"}[offset:min(offset+2, 5)] // The limit is capped at 2.
			fmt.Fprintf(w, `{"data":[%s],"paging":%s}`, strings.Join(items, ","), c.paging)
		})
		var got string
		err := api.Pages(t.Context(), "list?from=x", func(page []byte) error {
			got += string(page[len(`{"data":`) : strings.Index(string(page), "]")+1])
			return nil
		})
		assert.Equal(t, c.fails, err != nil, name)
		assert.Equal(t, c.want, got, name)
		assert.Equal(t, "GET /list?from=x&limit=50&offset=0", api.calls[0])
	}
}

func TestProbeTriesOnlyHarmlessReads(t *testing.T) {
	api := newAPI(t, func(w http.ResponseWriter, _ *http.Request, call int) {
		w.WriteHeader([]int{200, 403, 404}[call-1])
		fmt.Fprint(w, `{"title":"private"}`)
	})
	var findings []Finding
	start := time.Now()
	scopes := []string{"shift:read", "shift:delete", "ssn:read", "payroll:read", "department:read", "skill:read"}
	require.NoError(t, api.Probe(t.Context(), scopes, func(f Finding) { findings = append(findings, f) }))
	assert.GreaterOrEqual(t, time.Since(start), 200*time.Millisecond, "three calls at no more than ten a second")
	for i, want := range []string{Works, NotProbed, NotProbed, NotProbed, Forbidden, NotProbed} {
		assert.Equal(t, want, findings[i].Outcome, scopes[i])
	}
	assert.Contains(t, findings[5].Detail, "a guess")
	assert.Len(t, api.calls, 3)
	assert.NotContains(t, fmt.Sprint(findings), "private")
}
