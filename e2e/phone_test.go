//go:build e2e && linux

package e2e

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// The demo runs in a network namespace of its own, on an address that is not loopback and
// exists nowhere else. A script in the browser's place scans the QR image, as a phone would.
func TestAPhoneFollowsTheShortLink(t *testing.T) {
	t.Parallel()
	u := newUser(t, "BROWSER=sh phone")
	const phone = `zbarimg --quiet --raw "$1" >link && curl --silent --location "$(cat link)" >page`
	u.writeFile("phone", phone)
	const demo = "ip link set lo up && ip address add 192.0.2.10/32 dev lo && " +
		"exec planday-connect demo --no-browser --listen 192.0.2.10"

	s := u.attach(u.command("unshare", "--map-root-user", "--net", "sh", "-c", demo))
	s.authorize()
	s.await(`(?s)Listening on 192.0.2.10:\d+, which a.*can reach`)
	s.press("f", "d other cells")
	s.press("i", "opened")
	s.press("a", "Connected to Sample Cafe")

	assert.Regexp(t, `^http://192.0.2.10:\d+/go/[\w-]{22}\n$`, u.readFile("link"))
	assert.Contains(t, u.readFile("page"), "Choose a portal")
}

// The key finds the address by itself, again in a namespace that has no way out.
func TestTheKeyPutsTheDemoOnTheNetwork(t *testing.T) {
	t.Parallel()
	u := newUser(t, "BROWSER=sh phone")
	const phone = `zbarimg --quiet --raw "$1" >link && curl --silent "$(cat link)" >page`
	u.writeFile("phone", phone)
	const demo = "ip link set lo up && ip address add 192.0.2.10/32 dev lo && exec planday-connect demo --no-browser"

	s := u.attach(u.command("unshare", "--map-root-user", "--net", "sh", "-c", demo))
	s.authorize()
	s.await("m phone")
	s.press("m", "stop serving")
	s.press("i", "opened")
	s.press("M", "m phone")

	assert.Regexp(t, `^http://192.0.2.10:\d+/[\w-]{22}\n$`, u.readFile("link"))
	assert.Regexp(t, `href="http://192.0.2.10:\d+/connect/authorize`, u.readFile("page"))
}
