package ui

import (
	"cmp"
	"net"
	"slices"

	"planday-connect/internal/connection"
	"planday-connect/internal/phone"
	"planday-connect/ui/steps"
)

// phoneServer decides where one attempt's phone page is served. Its methods do I/O, so they are for jobs.
type phoneServer struct {
	signIn  *connection.SignIn
	options phone.Options
	flag    string // The address that the settings name, if any.
	preview bool   // Until it is asked for, the page is on loopback, so that there is a short link to show.
}

// newPhoneServer takes a copy of the options, as it is called from a job.
func newPhoneServer(signIn *connection.SignIn, o Options) phoneServer {
	inDemo := o.Visitor != nil
	server := phoneServer{signIn: signIn, options: o.Phone, flag: o.Settings.Phone}
	if inDemo {
		server.options.Sandbox = o.Visitor.Pages
		server.preview = signIn.ShortURL == "" && signIn.UsesPKCE() && o.Settings.QR != "off"
	}
	return server
}

// start serves the page as the settings ask.
func (s phoneServer) start() phoneChangedMsg {
	if s.flag == "" {
		return s.stop()
	}
	started := s.serveAfter("")
	if started.err != nil {
		started.page = s.stop().page
	}
	return started
}

// serveAfter serves the page on the address that follows previous, or else on the first.
func (s phoneServer) serveAfter(previous string) phoneChangedMsg {
	addresses := s.addresses()
	address := addressAfter(addresses, previous)
	_, err := s.signIn.Phone.Serve(address, s.options)

	page := steps.PhonePage{Status: s.signIn.Phone.Status()}
	page.Preview = s.isPreview(page.Status, err)
	if len(addresses) > 1 {
		page.NextHost, _, _ = net.SplitHostPort(addressAfter(addresses, address)) // It was joined or validated.
	}
	return phoneChangedMsg{page: page, tried: address, err: err}
}

// isPreview reports whether a failure has left the page on loopback, where the demo put it.
func (s phoneServer) isPreview(status phone.Status, err error) bool {
	return err != nil && s.preview && status.Served() && status.Reach == phone.ThisMachine
}

// stop takes the page off the network.
func (s phoneServer) stop() phoneChangedMsg {
	s.signIn.Phone.Stop()
	if !s.preview {
		return phoneChangedMsg{}
	}
	status, err := s.signIn.Phone.Serve(phone.LoopbackAddress, s.options)
	return phoneChangedMsg{page: steps.PhonePage{Status: status, Preview: err == nil}, err: err}
}

// addresses returns where the page could be served: on the host that the settings name, and on this machine's own.
func (s phoneServer) addresses() []string {
	wanted := cmp.Or(s.flag, phone.BestAddress)
	host, port, _ := net.SplitHostPort(wanted) // The settings are validated.

	var addresses []string
	if host != "" {
		addresses = append(addresses, wanted)
	}
	local, _ := s.options.LocalAddresses()
	for _, own := range local {
		if address := net.JoinHostPort(own.IP.String(), port); !slices.Contains(addresses, address) {
			addresses = append(addresses, address)
		}
	}

	if len(addresses) == 0 {
		return []string{wanted} // Serving on it says why there is none.
	}
	return addresses
}

func addressAfter(addresses []string, previous string) string {
	return addresses[(slices.Index(addresses, previous)+1)%len(addresses)]
}
