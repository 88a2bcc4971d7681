package view

import (
	"fmt"
	"net"
	"net/url"
	"strings"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/phone"
	"planday-connect/internal/theme"
)

// RouteRows says how the answer will come back: in one line, and then whatever that takes.
func RouteRows(route flow.Route, s config.Settings, facts desktop.Facts) []theme.Row {
	if len(route.Addresses) == 0 {
		return []theme.Row{
			theme.Paragraph("", "Approve in any browser, then paste the address you land on."),
			theme.Muted("That page need not load. Its address is all that counts."),
		}
	}

	var rows []theme.Row
	if route.Local && facts.SSH != "" {
		rows = append(rows,
			theme.Paragraph("", "Over SSH, paste the address you land on, or first run on your own machine:"),
			theme.Paragraph("", facts.Forward(route.Port, route.Addresses[0])),
		)
	} else {
		rows = append(rows, theme.Paragraph("", describeListener(route, s)))
	}
	if facts.Container && listensOnLoopback(route) && !hasLocalIssuer(s) {
		const format = "A browser outside this container needs --listen 0.0.0.0:%s and that port published, or a paste."
		rows = append(rows, theme.Muted(fmt.Sprintf(format, route.Port)))
	}
	if route.SelfSigned {
		const warning = "The browser will warn about this listener's own certificate: choose to continue."
		rows = append(rows, theme.Paragraph(diagnose.Warn, warning))
	}
	return rows
}

// PhoneRows says what the phone page serves and to whom: in one line, and then what may keep a phone from it.
// There are none while it is not served.
func PhoneRows(page phone.Status, s config.Settings, facts desktop.Facts) []theme.Row {
	if !page.Served() {
		return nil
	}
	rows := []theme.Row{theme.Paragraph("", describePhonePage(page))}
	if page.Reach == phone.ThisMachine {
		return rows
	}

	if hasLocalIssuer(s) && !page.Sandbox {
		const warning = "The sign-in page is on this machine's loopback address, which a phone cannot open."
		rows = append(rows, theme.Paragraph(diagnose.Warn, warning))
	}
	switch {
	case facts.Container:
		const note = "In a container, publish the port of --phone=PORT, and type the link with the host's address."
		rows = append(rows, theme.Muted(note))
	case facts.SSH != "":
		rows = append(rows, theme.Muted("Over SSH, the phone must be on the remote machine's network."))
	}
	return rows
}

func describePhonePage(page phone.Status) string {
	served := "the phone page"
	audience := "anyone with the link"
	if page.Sandbox {
		served = "the phone page and the sandbox"
		audience = "anyone" // The sandbox's own pages are under no secret.
	}

	serving := "Serving " + served + " on " + page.Address
	switch page.Reach {
	case phone.ThisMachine:
		return serving + ", to this machine only."
	case phone.LocalNetwork:
		return serving + ", over plain http, to " + audience + " on this network."
	default:
		return serving + ", over plain http, to " + audience + ", perhaps even on the internet."
	}
}

// describeListener says where the listener is, and who can reach it.
func describeListener(route flow.Route, s config.Settings) string {
	listener := route.Addresses[0]
	redirectHost := urlOrEmpty(s.RedirectURI).Host
	switch {
	case !route.Local && listener == redirectHost:
		return "Listening on " + listener + ", which a phone on this network can reach."
	case !route.Local:
		return "Listening on " + listener + " for any device that reaches " + redirectHost + "."
	case s.Listen != "" && listener != redirectHost:
		return "Listening on " + listener + " for " + redirectHost + ". From a phone, paste instead."
	case hasLocalIssuer(s):
		return "Listening on " + redirectHost + " for a browser on this machine."
	}
	return "Listening on " + redirectHost + ". From a phone, paste the address it ends on."
}

func listensOnLoopback(route flow.Route) bool {
	host, _, _ := net.SplitHostPort(route.Addresses[0]) // It is a listener's own address.
	return route.Local && httpclient.IsLoopback(host)
}

// hasLocalIssuer reports whether only a browser on this machine can reach the sign-in page.
func hasLocalIssuer(s config.Settings) bool {
	return httpclient.IsLoopbackURL(s.Issuer)
}

// urlOrEmpty parses an address for display, where a bad one may show as nothing.
func urlOrEmpty(address string) *url.URL {
	parsed, err := url.Parse(address)
	if err != nil {
		return &url.URL{}
	}
	return parsed
}

// NoteCheck sets the next step of a sign-in's note apart. Flow writes it after a semicolon.
func NoteCheck(note string) diagnose.Check {
	what, next, _ := strings.Cut(note, "; ")
	return diagnose.Check{Status: diagnose.Warn, Message: what, Next: next}
}
