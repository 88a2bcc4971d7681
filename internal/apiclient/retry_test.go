package apiclient

import (
	"context"
	"net/http"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
)

func TestOnlyAReadIsRepeatedInAnOutage(t *testing.T) {
	wantRequests := map[string]int{"502": 4, "503": 4, "504": 4, "drop": 4, "500": 1, "404": 1}
	for failure, want := range wantRequests {
		for _, method := range []string{"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE"} {
			s := &listServer{Failures: map[int]string{1: failure, 2: failure, 3: failure, 4: failure}}
			api := s.api()
			notices := 0
			api.Notify = func(Notice) { notices++ }

			_, err := api.Call(t.Context(), method, "a", nil)
			assert.Error(t, err)
			assert.Equal(t, len(s.requests)-1, notices)
			if method == "GET" || method == "HEAD" {
				assert.Len(t, s.requests, want, "%s after %s", method, failure)
			} else {
				assert.Len(t, s.requests, 1, "%s after %s", method, failure)
			}
		}
	}
}

func TestNothingIsRepeatedInAnOutageUnlessAskedFor(t *testing.T) {
	api := newRecordingAPI(t, func(w http.ResponseWriter, _ *http.Request, _ int) {
		w.WriteHeader(http.StatusServiceUnavailable)
	})

	_, err := api.Portal(t.Context())
	assert.Error(t, err)
	assert.Len(t, api.calls, 1)
}

func TestARateLimitIsWaitedOutAsAsked(t *testing.T) {
	tests := []struct {
		reset, retryAfter string
		want              wait
	}{
		{"7", "", wait{7 * time.Second, resetHeader}},
		{"0.25", "", wait{time.Second, ""}},
		{"1700000009", "", wait{9 * time.Second, resetHeader}},
		{"", "3", wait{3 * time.Second, retryAfterHeader}},
		{"1", "3", wait{3 * time.Second, retryAfterHeader}},
		{"soon", "Tue, 14 Nov 2023 22:13:24 GMT", wait{4 * time.Second, retryAfterHeader}},
		{"", "Tuesday, 14-Nov-23 22:13:25 GMT", wait{5 * time.Second, retryAfterHeader}},
		{"", "Tue Nov 14 22:13:26 2023", wait{6 * time.Second, retryAfterHeader}},
		{"", "Tue, 14 Nov 2023 22:00:00 GMT", wait{time.Second, ""}},
		{"0", "", wait{time.Second, ""}},
		{"1", "", wait{time.Second, resetHeader}},
		{"1700000009000", "", wait{9 * time.Second, resetHeader}},
		{"2023-11-14T23:13:28+01:00", "", wait{8 * time.Second, resetHeader}},
		{"", "Tue, 14 Nov 2023 22:13:27 +0000", wait{7 * time.Second, retryAfterHeader}},
		{"2, 6,3", "", wait{6 * time.Second, resetHeader}},
		{"NaN", "-1", wait{time.Second, ""}},
	}
	for _, test := range tests {
		reply := httpclient.Reply{At: time.Now(), Header: http.Header{
			"Date":              {"Tue, 14 Nov 2023 22:13:20 GMT"},
			"X-Ratelimit-Reset": {test.reset},
			"Retry-After":       {test.retryAfter},
		}}
		assert.Equal(t, test.want, rateLimitWait(reply))
	}
}

func TestTheLongestOfARepeatedHeaderIsWaitedOut(t *testing.T) {
	reply := httpclient.Reply{Header: http.Header{"Retry-After": {"1", "3", "2"}}}
	assert.Equal(t, 3*time.Second, rateLimitWait(reply).length)
}

// The clock in these tests is synctest's, so no time passes.
var lastingRateLimits = []struct {
	reset        string
	wantRequests int
	wantWait     time.Duration
}{
	{"0", maxRateLimitRetries + 1, maxRateLimitRetries * time.Second},
	{"25", 3, 50 * time.Second},
	{"3600", 1, 0},
	{"1e300", 1, 0},
}

func TestARateLimitIsWaitedOutWithinBounds(t *testing.T) {
	for _, test := range lastingRateLimits {
		synctest.Test(t, func(t *testing.T) {
			s := failingFirst(slices.Repeat([]string{"429"}, 9)...)
			s.Header = http.Header{"X-Ratelimit-Reset": {test.reset}}
			start := time.Now()

			_, err := s.api().Call(t.Context(), http.MethodPost, "a", nil)
			assert.Equal(t, diagnose.RateLimited, kindOf(err))
			assert.Len(t, s.requests, test.wantRequests)
			assert.Equal(t, test.wantWait, time.Since(start))
		})
	}
}

func TestARateLimitOnARefreshIsWaitedOutWithinTheSameBounds(t *testing.T) {
	for _, test := range lastingRateLimits {
		synctest.Test(t, func(t *testing.T) {
			refreshes := 0
			api := (&listServer{}).api()
			api.Token = func(context.Context, string) (string, error) {
				refreshes++
				reply := httpclient.Reply{Header: http.Header{"Retry-After": {test.reset}}}
				return "", WithRateLimitWait(diagnose.New(diagnose.RateLimited), reply)
			}
			start := time.Now()

			_, err := api.Call(t.Context(), http.MethodGet, "a", nil)
			assert.Equal(t, diagnose.RateLimited, kindOf(err))
			assert.Equal(t, test.wantRequests, refreshes)
			assert.Equal(t, test.wantWait, time.Since(start))
		})
	}
}
