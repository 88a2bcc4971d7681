//go:build e2e && linux

package e2e

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The demo runs in a network namespace of its own, on an address that is not loopback and
// exists nowhere else. A script in the browser's place scans the QR image, as a phone would.
func TestAPhoneFollowsTheShortLink(t *testing.T) {
	u := newUser(t, "BROWSER=sh phone")
	const phone = `zbarimg --quiet --raw "$1" >link && curl --silent --location "$(cat link)" >page`
	require.NoError(t, os.WriteFile(filepath.Join(u.home, "phone"), []byte(phone), 0o600))
	s := u.attach(u.command("unshare", "--map-root-user", "--net", "sh", "-c",
		"ip link set lo up && ip address add 192.0.2.10/32 dev lo && exec planday-connect demo --no-browser --listen 192.0.2.10"))
	s.authorize()
	s.await("which a phone on this network can reach")
	s.press("f", "d other cells")
	s.press("i", "opened")
	s.press("a", "Connected to Sample Cafe")

	assert.Regexp(t, `^http://192.0.2.10:\d+/go/[\w-]{22}\n$`, succeed(t, u.command("cat", "link")))
	assert.Contains(t, succeed(t, u.command("cat", "page")), "Choose a portal")
}
