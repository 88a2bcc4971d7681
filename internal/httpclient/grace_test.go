package httpclient

import (
	"context"
	"io"
	"net/http"
	"testing"
	"testing/synctest"
	"time"

	"planday-connect/internal/protocol"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// slowServer begins its reply after one wait, and ends it after another.
type slowServer struct{ begin, end time.Duration }

func (s slowServer) RoundTrip(req *http.Request) (*http.Response, error) {
	wait := func(d time.Duration) error {
		select {
		case <-time.After(d):
			return nil
		case <-req.Context().Done():
			return req.Context().Err()
		}
	}
	if err := wait(s.begin); err != nil {
		return nil, err
	}
	body, writer := io.Pipe()
	go func() { writer.CloseWithError(wait(s.end)) }()
	return &http.Response{StatusCode: http.StatusOK, Body: body}, nil
}

func TestGraceOutlastsTheContext(t *testing.T) {
	cases := map[string]struct {
		server  slowServer
		arrives bool
	}{
		"a reply within it":          {slowServer{begin: 1400 * time.Millisecond}, true},
		"a reply that begins within": {slowServer{begin: time.Second, end: 10 * time.Second}, true},
		"a reply after it":           {slowServer{begin: 2 * time.Second}, false},
	}
	for name, c := range cases {
		synctest.Test(t, func(t *testing.T) {
			client := New(nil)
			client.Transport = c.server
			ctx, cancel := context.WithCancel(t.Context())
			time.AfterFunc(time.Millisecond, cancel)
			req := Get(protocol.Call, "https://id.example.com")
			req.Grace = 1500 * time.Millisecond
			_, err := client.Do(ctx, req)
			assert.Equal(t, c.arrives, err == nil, name)

			_, err = client.Do(ctx, req)
			require.ErrorIs(t, err, context.Canceled, "nothing more is spent after ctrl+c")
		})
	}
}
