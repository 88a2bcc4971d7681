package config

import (
	"net"
	"net/url"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

const (
	anyPort = 0 // The system picks a free one.
	maxPort = 65535
)

// ParseRedirectURI checks a redirect URL and, apart from what surrounds it, changes
// nothing: the server compares it with the registered one byte for byte.
func ParseRedirectURI(raw string) (string, error) {
	const hint = "write it exactly as registered, such as " + defaultRedirectURI
	uri := text.Trim(raw)
	if uri == "" {
		return "", diagnose.Usagef("a redirect URL is needed").WithHint(hint)
	}
	if problem := redirectURIProblem(uri); problem != "" {
		return "", diagnose.Usagef("the redirect URL %s", problem).WithHint(hint)
	}
	return uri, nil
}

// redirectURIProblem says what is wrong with uri, or returns "".
func redirectURIProblem(uri string) string {
	if !text.IsVisibleASCII(uri) {
		return "holds a space or a character that must be percent-encoded"
	}
	if !hasHTTPScheme(uri) {
		return "must start with http:// or https://"
	}

	u, ok := parseURLWithHost(uri)
	if !ok {
		return "has no valid host and port"
	}
	if u.Port() != "" && !isPort(u.Port(), 1) {
		return "needs a port from 1 to 65535"
	}
	if strings.Contains(uri, "#") {
		return "must not have a # part"
	}
	return ""
}

// parseBaseURL reads the address of an issuer or an API, which may be empty. Errors name flag.
func parseBaseURL(flag, raw string) (string, error) {
	if raw == "" {
		return "", nil
	}

	u, ok := parseURLWithHost(raw)
	hasQueryOrFragment := strings.ContainsAny(raw, "?#")
	if !ok || !hasHTTPScheme(raw) || !text.IsVisibleASCII(raw) || hasQueryOrFragment {
		return "", diagnose.Usagef("%s is not a base address", flag).
			WithHint("start it with https://, or http:// on loopback, and leave out any user, query or # part")
	}
	if u.Scheme == "http" && !httpclient.IsLoopback(u.Hostname()) {
		return "", diagnose.Usagef("%s is plain http, which would expose tokens to the network", flag).
			WithHint("use https; http is allowed only on localhost")
	}

	// Scheme and host have no case, and Planday must be recognised however it is spelled.
	u.Host = strings.ToLower(u.Host)
	return strings.TrimRight(u.String(), "/"), nil
}

// parseListenAddress takes host:port. A port alone means loopback, and an address alone leaves the port open.
func parseListenAddress(raw string) (string, error) {
	switch {
	case raw == "":
		return "", nil
	case isPort(raw, anyPort):
		return "localhost:" + raw, nil
	case net.ParseIP(raw) != nil:
		return net.JoinHostPort(raw, strconv.Itoa(anyPort)), nil
	}

	_, port, err := net.SplitHostPort(raw)
	if err != nil || !isPort(port, anyPort) || !text.IsVisibleASCII(raw) {
		return "", diagnose.Usagef("--listen %s is not an address", text.Quote(raw)).
			WithHint("give a host and port, such as 127.0.0.1:8765 or 0.0.0.0:8765")
	}
	return raw, nil
}

func hasHTTPScheme(address string) bool {
	lower := strings.ToLower(address)
	return strings.HasPrefix(lower, "http://") || strings.HasPrefix(lower, "https://")
}

// parseURLWithHost accepts a URL that has a host, and no user name or password before it.
func parseURLWithHost(address string) (*url.URL, bool) {
	u, err := url.Parse(address)
	if err != nil || u.Hostname() == "" || u.User != nil {
		return nil, false
	}
	return u, true
}

func isPort(s string, lowest int) bool {
	port, err := strconv.Atoi(s)
	return err == nil && port >= lowest && port <= maxPort
}
