package config

import (
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// ParseClientID reads an App ID as people copy it. Only Planday's must be a UUID.
// A wrong value is never repeated in the error, since it may be the Token from the same page.
func ParseClientID(raw, issuer string) (string, error) {
	id := text.JoinWrapped(raw)
	// Word processors and mail programs turn hyphens into dashes.
	plain := strings.NewReplacer("\u2010", "-", "\u2011", "-", "\u2013", "-", "\u2014", "-", "\u2212", "-").Replace(id)
	plain = text.Trim(plain[strings.LastIndexAny(plain, ":=")+1:]) // A label may have been copied along.
	if plain = text.Trim(strings.Trim(plain, "{},;")); planday.IsAppID(plain) {
		return plain, nil
	}
	const where = "copy it from " + planday.AccessPage + " in Planday"
	switch {
	case id == "":
		return "", diagnose.Usagef("an App ID is needed").WithHint(where)
	case issuer != planday.Issuer && text.IsVisibleASCII(text.Trim(raw)):
		return id, nil
	case len(id) >= 20 && len(id) != 32 && text.IsAlphanumericOr(id, "_-") && strings.Count(id, "-") < 3:
		return "", diagnose.Usagef("that looks like the Token, not the App ID").WithHint("the App ID is the UUID beside it on the API Access page")
	}
	return "", diagnose.Usagef("an App ID is a UUID of 8-4-4-4-12 hex digits, and this is not (%s)", text.Count(len([]rune(id)), "character")).WithHint(where)
}

// ParseRedirectURI checks a redirect URL and, apart from what surrounds it, changes
// nothing: the server compares it with the registered one byte for byte.
func ParseRedirectURI(raw string) (string, error) {
	const hint = "write it exactly as registered, such as http://localhost:8765/callback"
	uri := text.Trim(raw)
	u, err := url.Parse(uri)
	var wrong string
	switch {
	case uri == "":
		return "", diagnose.Usagef("a redirect URL is needed").WithHint(hint)
	case !text.IsVisibleASCII(uri):
		wrong = "holds a space or a character that must be percent-encoded"
	case !strings.HasPrefix(strings.ToLower(uri), "http://") && !strings.HasPrefix(strings.ToLower(uri), "https://"):
		wrong = "must start with http:// or https://"
	case err != nil || u.Hostname() == "" || u.User != nil:
		wrong = "has no valid host and port"
	case u.Port() != "" && !validPort(u.Port(), 1):
		wrong = "needs a port from 1 to 65535"
	case strings.Contains(uri, "#"):
		wrong = "must not have a # part"
	default:
		return uri, nil
	}
	return "", diagnose.Usagef("the redirect URL %s", wrong).WithHint(hint)
}

// ParseScopes reads lists of scopes as people copy them: separated by spaces,
// commas or lines, in a JSON array, or still encoded as in a URL.
func ParseScopes(lists ...string) ([]string, error) {
	var scopes []string
	for _, list := range lists {
		list = strings.TrimPrefix(text.Trim(list), "scope=")
		if decoded, err := url.QueryUnescape(list); err == nil {
			list = decoded
		}
		for _, word := range strings.FieldsFunc(list, func(r rune) bool { return text.IsBlank(r) || strings.ContainsRune(",;[]", r) }) {
			switch scope := text.Trim(word); {
			case scope == "" || scope == "-" || slices.Contains(scopes, scope):
			case !text.IsVisibleASCII(scope) || strings.ContainsAny(scope, `"\`): // RFC 6749, section 3.3.
				return nil, diagnose.Usagef("%s cannot be a scope", text.Quote(scope)).WithHint("`planday-connect scopes` lists them")
			default:
				scopes = append(scopes, scope)
			}
		}
	}
	return scopes, nil
}

func baseURL(flag, raw string) (string, error) {
	if raw == "" {
		return "", nil
	}
	u, err := url.Parse(raw)
	if err != nil || u.Hostname() == "" || u.User != nil || !text.IsVisibleASCII(raw) || strings.ContainsAny(raw, "?#") ||
		u.Scheme != "https" && u.Scheme != "http" {
		return "", diagnose.Usagef("%s is not a base address", flag).WithHint("give one such as https://id.example.com, with no user, query or # part")
	}
	if u.Scheme == "http" && !httpclient.IsLoopback(u.Hostname()) {
		return "", diagnose.Usagef("%s is plain http, which would expose tokens to the network", flag).
			WithHint("use https; http is allowed only on localhost")
	}
	// Scheme and host have no case, and Planday must be recognised however it is spelled.
	u.Host = strings.ToLower(u.Host)
	return strings.TrimRight(u.String(), "/"), nil
}

// listenAddress takes host:port. A port alone means loopback, and an address alone leaves the port open.
func listenAddress(raw string) (string, error) {
	switch {
	case raw == "":
		return "", nil
	case validPort(raw, 0):
		return "localhost:" + raw, nil
	case net.ParseIP(raw) != nil:
		return net.JoinHostPort(raw, "0"), nil
	}
	if _, port, err := net.SplitHostPort(raw); err != nil || !validPort(port, 0) || !text.IsVisibleASCII(raw) {
		return "", diagnose.Usagef("--listen %s is not an address", text.Quote(raw)).WithHint("give a host and port, such as 127.0.0.1:8765 or 0.0.0.0:8765")
	}
	return raw, nil
}

func validPort(s string, least int) bool {
	port, err := strconv.Atoi(s)
	return err == nil && port >= least && port <= 65535
}
