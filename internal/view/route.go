package view

import (
	"net"
	"net/url"
	"strings"
	"time"

	"planday-connect/config"
	"planday-connect/flow"
	"planday-connect/internal/desktop"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/theme"
)

// CompareAfter is how long a sign-in waits before it shows what to compare.
const CompareAfter = 30 * time.Second

// RouteRows says how the answer will come back: in one line, and then whatever that takes.
func RouteRows(route flow.Route, s config.Settings, facts desktop.Facts) []theme.Row {
	if len(route.Addresses) == 0 {
		return []theme.Row{theme.Paragraph("", "The answer comes by paste: approve, then paste the address you land on."),
			theme.Muted("That page need not load. Its address is all that counts.")}
	}
	redirectHost := parse(s.RedirectURI).Host
	ownServer := httpclient.IsLoopback(parse(s.Issuer).Hostname())
	listener := route.Addresses[0]
	bound, _, _ := net.SplitHostPort(listener)
	var rows []theme.Row
	switch {
	case !route.Local && redirectHost == listener:
		rows = append(rows, theme.Paragraph("", "Listening on "+listener+", which a phone on this network can reach."))
	case !route.Local:
		rows = append(rows, theme.Paragraph("", "Listening on "+listener+" for any device that reaches "+redirectHost+"."))
	case facts.SSH != "":
		rows = append(rows, theme.Paragraph("", "Over SSH, paste the address you land on, or first run on your own machine:"),
			theme.Code(facts.Forward(route.Port, listener)))
	case s.Listen != "" && listener != redirectHost:
		rows = append(rows, theme.Paragraph("", "Listening on "+listener+" for "+redirectHost+". From a phone, paste instead."))
	case ownServer:
		rows = append(rows, theme.Paragraph("", "Listening on "+redirectHost+" for a browser on this machine."))
	default:
		rows = append(rows, theme.Paragraph("", "Listening on "+redirectHost+". From a phone, paste the address it ends on."))
	}
	if facts.Container && !ownServer && route.Local && httpclient.IsLoopback(bound) {
		rows = append(rows, theme.Muted("A browser outside this container needs --listen 0.0.0.0:"+route.Port+" and that port published, or a paste."))
	}
	if route.SelfSigned {
		rows = append(rows, theme.Paragraph(diagnose.Warn, "The browser will warn about this listener's own certificate: choose to continue."))
	}
	return rows
}

func parse(address string) *url.URL {
	if u, err := url.Parse(address); err == nil {
		return u
	}
	return &url.URL{}
}

// CompareRows lists the three things whose mistakes the server never reports to the callback.
func CompareRows(s config.Settings) []theme.Row {
	return []theme.Row{
		theme.Paragraph(diagnose.Warn, "An error page in the browser? Then one of these differs from the app's:"),
		theme.Field("App ID", s.ClientID),
		theme.Field("Redirect URL", s.RedirectURI),
		theme.Field("Scopes", strings.Join(s.Scopes, " ")),
	}
}
