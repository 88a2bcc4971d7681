//go:build unix

package httpclient

import (
	"net/http"
	"net/http/httptest"
	"os/exec"
	"testing"
	"time"

	"planday-connect/internal/protocol"

	"github.com/stretchr/testify/require"
)

func TestTimeSpentSuspendedDoesNotCostAReply(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		// This process stands still for longer than the timeout, and then answers.
		_ = exec.Command("sh", "-c", "kill -STOP $PPID; sleep 3; kill -CONT $PPID").Run()
		time.Sleep(20 * time.Millisecond)
	}))
	defer server.Close()
	req := Get(protocol.Call, server.URL)
	req.Grace = time.Second
	req.Timeout = 2 * time.Second
	_, err := New(nil).Do(t.Context(), req)
	require.NoError(t, err)
}
