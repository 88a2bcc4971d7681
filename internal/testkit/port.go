package testkit

import (
	"math/rand/v2"
	"net"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

// FreePort returns a loopback port that nothing listens on. It comes from below the
// range that the system hands to outgoing connections, which could take it meanwhile.
func FreePort(t testing.TB) string {
	const (
		lowest   = 15000
		highest  = 30000
		attempts = 100
	)
	for range attempts {
		port := strconv.Itoa(lowest + rand.IntN(highest-lowest))
		listener, err := net.Listen("tcp", "127.0.0.1:"+port)
		if err == nil {
			require.NoError(t, listener.Close())
			return port
		}
	}
	t.Fatal("no free port")
	return ""
}
