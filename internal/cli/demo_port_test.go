package cli

import (
	"io"
	"net"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/httpclient"
)

// readFrom connects to an address, and returns all that is sent before the other end hangs up.
func readFrom(t *testing.T, address string) string {
	connection, err := net.Dial("tcp", address)
	require.NoError(t, err)
	defer connection.Close()
	sent, err := io.ReadAll(connection)
	require.NoError(t, err)
	return string(sent)
}

func TestAHeldPortServesOneSignInAfterAnother(t *testing.T) {
	port, err := holdPort("127.0.0.1")
	require.NoError(t, err)
	defer port.Release()

	for _, held := range port.listeners {
		address := held.Addr().String()
		for _, page := range []string{"first", "second"} {
			_, err := net.Listen("tcp", address)
			assert.True(t, httpclient.IsPortInUse(err), "another program could take %s", address)
			assert.Empty(t, readFrom(t, address), "with no sign-in, a browser is turned away")

			listener, err := port.Listen("tcp", address)
			require.NoError(t, err)
			go func() {
				if connection, err := listener.Accept(); err == nil {
					_, _ = io.WriteString(connection, page)
					connection.Close()
				}
			}()
			assert.Equal(t, page, readFrom(t, address))

			require.NoError(t, listener.Close())
			_, err = listener.Accept()
			require.ErrorIs(t, err, net.ErrClosed)
		}
	}
}
