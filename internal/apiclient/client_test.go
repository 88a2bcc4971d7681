package apiclient

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
)

// recordingAPI is a client that keeps a record of what it does.
type recordingAPI struct {
	Client
	calls       []string // As "METHOD /path".
	waitNotices []Notice
}

// newRecordingAPI returns a client for a server that answers with handler. Calls are numbered from 1.
func newRecordingAPI(t *testing.T, handler func(w http.ResponseWriter, r *http.Request, call int)) *recordingAPI {
	var received atomic.Int64
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		handler(w, r, int(received.Add(1)))
	}))
	t.Cleanup(server.Close)

	api := &recordingAPI{}
	api.Client = Client{
		Web:      httpclient.New(nil),
		BaseURL:  server.URL,
		ClientID: "app",
		Granted:  []string{"shift:read"},
		Token:    oldThenNewToken,
		MaxWait:  time.Minute,
		Notify:   func(notice Notice) { api.waitNotices = append(api.waitNotices, notice) },
	}
	api.Web.Trace.OnEntry = func(entry httpclient.Entry) {
		path := strings.TrimPrefix(entry.Request.URL, server.URL)
		api.calls = append(api.calls, entry.Request.Method+" "+path)
	}

	t.Cleanup(func() {
		assert.Len(t, api.calls, int(received.Load()), "the transport repeated a request")
	})
	return api
}

func oldThenNewToken(_ context.Context, rejected string) (string, error) {
	if rejected == "" {
		return "old-token", nil
	}
	return "new-token", nil
}

func TestCallRefreshesOnceOn401(t *testing.T) {
	wantAuthorization := []string{"Bearer old-token", "Bearer new-token"}
	api := newRecordingAPI(t, func(w http.ResponseWriter, r *http.Request, call int) {
		assert.Equal(t, "app", r.Header.Get("X-ClientId"))
		assert.Equal(t, wantAuthorization[call-1], r.Header.Get("Authorization"))
		w.WriteHeader(http.StatusUnauthorized)
	})

	_, err := api.Call(t.Context(), http.MethodGet, "a", nil)
	assert.Equal(t, diagnose.APIUnauthorized, diagnose.Explain(err).Kind)
	assert.Len(t, api.calls, 2)
}

func TestAWriteOfUnknownOutcomeIsNotRepeated(t *testing.T) {
	for _, method := range []string{http.MethodPost, http.MethodPut, http.MethodDelete} {
		t.Run(method, func(t *testing.T) {
			api := newRecordingAPI(t, func(w http.ResponseWriter, _ *http.Request, call int) {
				switch call {
				case 2: // On a reused connection, where a transport is most tempted to retry.
					panic(http.ErrAbortHandler)
				case 3:
					w.WriteHeader(http.StatusBadGateway)
				}
			})
			_, err := api.Call(t.Context(), http.MethodGet, "a", nil)
			require.NoError(t, err)

			for range 2 {
				_, err = api.Call(t.Context(), method, "a", []byte("{}"))
				assert.Equal(t, diagnose.WriteUnknown, diagnose.Explain(err).Kind)
			}
			assert.Len(t, api.calls, 3)
		})
	}
}

func TestAnInterruptedWriteSaysThatItsOutcomeIsUnknown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	api := newRecordingAPI(t, func(_ http.ResponseWriter, r *http.Request, _ int) {
		cancel()
		<-r.Context().Done()
	})

	_, err := api.Call(ctx, http.MethodDelete, "a", nil)
	assert.Equal(t, diagnose.ExitCancelled, diagnose.Explain(err).Exit)
	assert.Contains(t, diagnose.Explain(err).Next, "may or may not")
}

func TestTheTokenStaysWithItsAPI(t *testing.T) {
	api := newRecordingAPI(t, func(http.ResponseWriter, *http.Request, int) {})

	elsewhere := []string{
		"http://127.0.0.1:1/a",
		"//127.0.0.1:1/a",
		api.BaseURL + "0/a",
		api.BaseURL + "@127.0.0.1:1/",
		"",
		"a\r",
	}
	for _, target := range elsewhere {
		_, err := api.Call(t.Context(), http.MethodGet, target, nil)
		assert.Equal(t, diagnose.ExitUsage, diagnose.Explain(err).Exit, target)
	}

	for _, target := range []string{api.BaseURL + "/a?q=b c", "@b/a%2Fb"} {
		_, err := api.Call(t.Context(), http.MethodGet, target, nil)
		require.NoError(t, err)
	}
	assert.Equal(t, []string{"GET /a?q=b%20c", "GET /@b/a%2Fb"}, api.calls)
}

func TestAPathAndItsQueryArePercentEncodedOnce(t *testing.T) {
	sent := map[string]string{
		"a?q=Søren":           "/a?q=S%C3%B8ren",
		"a?q=S%C3%B8ren%20Å":  "/a?q=S%C3%B8ren%20%C3%85",
		"år/a%2Fb c":          "/%C3%A5r/a%2Fb%20c",
		"50%?q=100%&r=%zz":    "/50%25?q=100%25&r=%25zz",
		`a?q="x"|[y]`:         "/a?q=%22x%22%7C%5By%5D",
		"a?ids=1,2&t=0:00+01": "/a?ids=1,2&t=0:00+01",
	}
	for target, want := range sent {
		api := newRecordingAPI(t, func(w http.ResponseWriter, r *http.Request, _ int) {
			assert.Equal(t, want, r.RequestURI[:min(len(want), len(r.RequestURI))])
			fmt.Fprint(w, "{}")
		})
		_, err := api.Call(t.Context(), http.MethodGet, target, nil)
		require.NoError(t, err, target)
		require.NoError(t, api.Pages(t.Context(), target, func(Page) error { return nil }), target)
	}
}
