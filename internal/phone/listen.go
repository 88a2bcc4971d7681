package phone

import (
	"net"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// Reach says who can get to the page.
type Reach int

// The reaches, the narrowest first.
const (
	ThisMachine  Reach = iota
	LocalNetwork       // It is on a private address.
	Anywhere           // It is on a public address, so only a firewall would keep the internet out.
)

// location is where a page is to be served.
type location struct {
	host     string
	port     string
	linkHost string    // Differs from host if that stands for every address,
	covered  []Address // which are then these.
}

func locate(address string, options Options) (location, error) {
	host, port, err := net.SplitHostPort(address)
	if err != nil {
		return location{}, diagnose.Newf(diagnose.CannotServePhone,
			"%s is not an address to serve the phone page on", text.Quote(address))
	}

	switch {
	case host == "":
		local, err := options.LocalAddresses()
		if err != nil {
			return location{}, err
		}
		host = local[0].IP.String()
	case net.ParseIP(host).IsUnspecified():
		where := location{host: host, port: port, linkHost: "127.0.0.1"}
		if local, err := options.LocalAddresses(); err == nil {
			where.linkHost = local[0].IP.String()
			where.covered = local
		}
		return where, nil
	}
	return location{host: host, port: port, linkHost: host}, nil
}

func (l location) bind(listen ListenFunc) (net.Listener, error) {
	network := "tcp"
	if net.ParseIP(l.host).To4() != nil {
		network = "tcp4" // Or 0.0.0.0 would take in every IPv6 address too.
	}
	listener, err := listen(network, net.JoinHostPort(l.host, l.port))
	if err != nil {
		return nil, diagnose.New(diagnose.CannotServePhone).WithDetail(text.Safe(err.Error())).WithErr(err)
	}
	return listener, nil
}

// reach goes by what was bound, since a machine's own name often resolves to loopback.
func (l location) reach(listener net.Listener) Reach {
	host, _, _ := net.SplitHostPort(listener.Addr().String()) // It is a listener's own address.
	bound := net.ParseIP(host)
	if !bound.Equal(net.IPv4zero) {
		return reachOf(bound)
	}

	widest := ThisMachine
	for _, address := range l.covered {
		widest = max(widest, reachOf(address.IP.AsSlice()))
	}
	return widest
}

func reachOf(ip net.IP) Reach {
	switch {
	case ip.IsLoopback():
		return ThisMachine
	case ip.IsPrivate() || ip.IsLinkLocalUnicast():
		return LocalNetwork
	default:
		return Anywhere
	}
}

func portOf(listener net.Listener) string {
	_, port, _ := net.SplitHostPort(listener.Addr().String()) // It is a listener's own address.
	return port
}
