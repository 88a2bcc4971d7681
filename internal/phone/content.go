package phone

import (
	"net"
	"net/http"
	"net/url"

	"planday-connect/internal/htmlpage"
	"planday-connect/internal/text"
)

func (s *site) stepsPage(r *http.Request) htmlpage.Page {
	steps := &htmlpage.Steps{
		Link:   s.authorizeURL(r),
		Prompt: "Paste that address here",
		Action: s.path,
	}

	route := s.attempt.Route
	isListening := len(route.Addresses) > 0
	reachesRedirect := !route.Local || isFromThisMachine(r)
	switch {
	case isListening && reachesRedirect:
		steps.LinkNote = "It opens in a new tab, which should finish the sign-in by itself."
		steps.Prompt = "If it does not, paste that tab's address"
	case route.Local:
		steps.LinkNote = "It opens in a new tab, which will end on an address that does not load. " +
			"That is expected: copy the address and come back to this tab."
	default:
		steps.LinkNote = "It opens in a new tab, which will end at " + hostOf(s.redirectURI) + ". " +
			"Whatever that page shows, copy its address and come back to this tab."
	}

	return htmlpage.Page{
		Sandbox: s.sandbox != nil,
		Title:   "Sign in from here",
		Lead:    "This page works until the sign-in in the terminal has ended. After that, you can close it.",
		Steps:   steps,
	}
}

func (s *site) retryPage(r *http.Request, reason error) htmlpage.Page {
	page := s.stepsPage(r)
	page.Steps.Problem = text.Sentence(reason.Error())
	return page
}

// authorizeURL is the attempt's. In the demo, it leads to the sandbox at the address that this browser has reached.
func (s *site) authorizeURL(r *http.Request) string {
	address, err := url.Parse(s.attempt.URL)
	if s.sandbox == nil || err != nil {
		return s.attempt.URL
	}
	address.Host = r.Host
	return address.String()
}

// isFromThisMachine reports whether the browser's localhost is the one that the callback listens on.
func isFromThisMachine(r *http.Request) bool {
	remote, _, _ := net.SplitHostPort(r.RemoteAddr) // An odd one counts as another machine's.
	remoteIP := net.ParseIP(remote)
	if remoteIP.IsLoopback() {
		return true
	}
	local, ok := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	return ok && local.IP.Equal(remoteIP)
}

func hostOf(address string) string {
	parsed, err := url.Parse(address)
	if err != nil {
		return address
	}
	return parsed.Host
}

func endedPage() htmlpage.Page {
	return htmlpage.Page{
		Tone:  htmlpage.Warning,
		Title: "This link has ended",
		Lead:  "Nothing that is sent here is used any more.",
		Next:  "The terminal says how things stand.",
	}
}
