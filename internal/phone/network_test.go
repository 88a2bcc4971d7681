package phone

import (
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/qr"
)

const connected = net.FlagUp | net.FlagRunning

func address(name, ip string, flags net.Flags) Address {
	return Address{IP: netip.MustParseAddr(ip), Interface: name, Flags: flags}
}

func machineWith(addresses ...Address) Options {
	return Options{Addresses: func() []Address { return addresses }}
}

func TestTheLikeliestAddressComesFirst(t *testing.T) {
	found, err := machineWith(
		address("tailscale0", "100.64.0.7", connected),
		address("docker0", "172.17.0.1", connected),
		address("corp", "10.8.0.2", connected|net.FlagPointToPoint),
		address("vEthernet (WSL)", "172.20.0.1", connected),
		address("eth0", "192.0.2.10", connected),
		address("wlan0", "192.168.1.20", connected),
	).LocalAddresses()
	require.NoError(t, err)

	var names []string
	for _, a := range found {
		names = append(names, a.Interface)
	}
	assert.Equal(t, []string{"wlan0", "eth0", "docker0", "corp", "vEthernet (WSL)", "tailscale0"}, names)
}

func TestAMachineOnNoNetwork(t *testing.T) {
	offline := machineWith(
		address("lo", "127.0.0.1", connected|net.FlagLoopback),
		address("eth0", "169.254.3.4", connected),
		address("eth0", "2001:db8::1", connected),
		address("wlan0", "192.168.1.20", 0),
		address("docker0", "172.17.0.1", net.FlagUp),
	)
	_, err := locate(BestAddress, offline)
	assert.True(t, diagnose.Is(err, diagnose.NoLocalNetwork))
	assert.Contains(t, diagnose.Explain(err).Next, "join the network")
}

// pretendListener claims an address, and binds nothing.
type pretendListener struct{ address net.Addr }

func (l pretendListener) Accept() (net.Conn, error) { return nil, net.ErrClosed }
func (l pretendListener) Close() error              { return nil }
func (l pretendListener) Addr() net.Addr            { return l.address }

func pretendToListen(_, address string) (net.Listener, error) {
	ip := netip.MustParseAddrPort(address).Addr()
	return pretendListener{address: net.TCPAddrFromAddrPort(netip.AddrPortFrom(ip, 65535))}, nil
}

func TestTheLinkIsUsableAndShortOnEveryAddress(t *testing.T) {
	home := machineWith(address("wlan0", "192.168.100.200", connected))
	campus := machineWith(address("wlan0", "10.0.0.2", connected), address("eth0", "192.0.2.10", connected))
	tests := []struct {
		address string
		machine Options
		host    string
		reach   Reach
	}{
		{BestAddress, home, "192.168.100.200", LocalNetwork},
		{LoopbackAddress, home, "127.0.0.1", ThisMachine},
		{"192.0.2.10:0", campus, "192.0.2.10", Anywhere},
		{"0.0.0.0:0", home, "192.168.100.200", LocalNetwork},
		{"0.0.0.0:0", campus, "10.0.0.2", Anywhere},
		{"0.0.0.0:0", machineWith(), "127.0.0.1", ThisMachine},
	}
	page := begin(t, flow.Options{}).page
	page.listen = pretendToListen
	for _, test := range tests {
		status, err := page.Serve(test.address, test.machine)
		require.NoError(t, err)
		assert.Regexp(t, `^http://`+test.host+`:65535/[\w-]{22}$`, status.Link)
		assert.Equal(t, test.reach, status.Reach, test.address)

		code, err := qr.New(status.Link)
		require.NoError(t, err)
		width, _ := code.Size(qr.Blocks)
		assert.Equal(t, 33, width)
	}
}

func TestThePageSaysTrulyHowTheTabWillEnd(t *testing.T) {
	const (
		phone  = "192.0.2.7:40000"
		laptop = "127.0.0.1:40000"
	)
	listening := []string{"127.0.0.1:8765"}
	tests := []struct {
		route   flow.Route
		visitor string
		want    string
	}{
		{flow.Route{Local: true, Addresses: listening}, phone, "does not load"},
		{flow.Route{Local: true, Addresses: listening}, laptop, "by itself"},
		{flow.Route{Local: true}, laptop, "does not load"},
		{flow.Route{Addresses: listening}, phone, "by itself"},
		{flow.Route{}, phone, "will end at app.example."},
	}
	for _, test := range tests {
		s := &site{attempt: &flow.Attempt{Route: test.route}, redirectURI: "https://app.example/planday"}
		request := httptest.NewRequest(http.MethodGet, "/", nil)
		request.RemoteAddr = test.visitor
		assert.Contains(t, s.stepsPage(request).Steps.LinkNote, test.want, test)
	}
}
