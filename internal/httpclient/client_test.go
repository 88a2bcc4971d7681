package httpclient

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/protocol"
	"planday-connect/internal/text"
)

func serve(t *testing.T, handler http.HandlerFunc) string {
	t.Helper()
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server.URL
}

func neverAnswer(_ http.ResponseWriter, r *http.Request) {
	<-r.Context().Done()
}

func TestALargeReplyIsRefused(t *testing.T) {
	address := serve(t, func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprint(w, strings.Repeat("a", text.MaxSize+1))
	})

	_, err := New(nil).Do(t.Context(), Get(protocol.Call, address))
	assert.Equal(t, diagnose.TooLarge, diagnose.Explain(err).Kind)
}

func TestARedirectIsNotFollowed(t *testing.T) {
	var followed atomic.Bool
	address := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/target" {
			followed.Store(true)
			return
		}
		http.Redirect(w, r, "/target", http.StatusTemporaryRedirect)
	})

	client := New(nil)
	reply, err := client.Do(t.Context(), Post(protocol.Refresh, address, url.Values{"code": {"secret"}}))
	require.NoError(t, err)
	assert.Equal(t, diagnose.Redirected, reply.Unexpected("it", client.Trace.Secrets.Text).Kind)
	assert.False(t, followed.Load())
}

func TestARequestCanBeCancelled(t *testing.T) {
	address := serve(t, neverAnswer)
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(10*time.Millisecond, cancel)

	_, err := New(nil).Do(ctx, Get(protocol.Call, address))
	assert.Equal(t, diagnose.ExitCancelled, diagnose.Explain(err).Exit)
}

func TestARequestTimesOut(t *testing.T) {
	address := serve(t, neverAnswer)
	client := New(nil)
	client.Timeout = 10 * time.Millisecond

	_, err := client.Do(t.Context(), Get(protocol.Call, address))
	assert.Equal(t, diagnose.Timeout, diagnose.Explain(err).Kind)
}

func TestDataThatIsTooLargeIsBlamedOnItsSizeAndNotKept(t *testing.T) {
	const limit = 2 * mebibyte
	address := serve(t, func(w http.ResponseWriter, r *http.Request) {
		size, _ := strconv.Atoi(r.FormValue("size"))
		if r.FormValue("announced") != "" { // With no body, so that reading one would fail in another way.
			w.Header().Set("Content-Length", r.FormValue("size"))
			return
		}
		fmt.Fprint(w, strings.Repeat("a", size))
	})
	get := func(query string, size int) (kept int, err error) {
		req := Get(protocol.Call, fmt.Sprintf("%s?%ssize=%d", address, query, size))
		req.Limit = limit
		req.Data = true
		req.OnReply = func(reply Reply) { kept = len(reply.Body) }
		_, err = New(nil).Do(t.Context(), req)
		return kept, err
	}

	kept, err := get("", limit)
	require.NoError(t, err)
	assert.Equal(t, limit, kept)
	for _, query := range []string{"", "announced=1&"} {
		kept, err = get(query, limit+1)
		assert.Equal(t, []string{"the call asks for more data than one reply may hold"}, diagnose.Explain(err).Causes)
		assert.Zero(t, kept)
	}
}
