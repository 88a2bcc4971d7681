//go:build unix

package e2e

import (
	"net"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/httpclient"
)

func TestNothingCanTakeTheDemosPort(t *testing.T) {
	t.Parallel()
	s := newUser(t).open("demo", "--no-browser")
	port := s.await(`http://localhost:(\d+)/cb`)

	_, err := net.Listen("tcp", "127.0.0.1:"+port)
	assert.True(t, httpclient.IsPortInUse(err), "the port was free before the sign-in began")
}
