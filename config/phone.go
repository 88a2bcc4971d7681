package config

import (
	"net"
	"net/netip"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// parsePhoneAddress takes a host, a port or both, and returns host:port.
// No host stands for this machine's address on its local network.
func parsePhoneAddress(raw string) (string, error) {
	if raw == "" {
		return "", nil
	}
	host, port := splitOptionalPort(text.Trim(raw))
	if !isPort(port, anyPort) || !isLinkHost(host) {
		return "", diagnose.Usagef("--phone=%s is not an address", text.Quote(raw)).
			WithHint("pass --phone alone, or give an address of this machine, as in --phone=192.168.1.20:8766")
	}
	return net.JoinHostPort(host, port), nil
}

func splitOptionalPort(address string) (host, port string) {
	if host, port, err := net.SplitHostPort(address); err == nil {
		return host, port
	}
	if isPort(address, anyPort) {
		return "", address
	}
	if strings.HasPrefix(address, "[") && strings.HasSuffix(address, "]") {
		address = address[1 : len(address)-1]
	}
	return address, strconv.Itoa(anyPort)
}

// isLinkHost reports whether host is empty, or something that a browser could be sent to.
func isLinkHost(host string) bool {
	if host == "" {
		return true
	}
	if ip, err := netip.ParseAddr(host); err == nil {
		return ip.Zone() == "" && !ip.IsMulticast()
	}
	isMistypedNumber := strings.Trim(host, "0123456789.-") == ""
	return !isMistypedNumber && text.IsAlphanumericOr(host, ".-_")
}
