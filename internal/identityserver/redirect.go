package identityserver

import (
	"cmp"
	"fmt"
	"net/url"
	"strings"

	"planday-connect/internal/httpclient"
)

const maxRedirectLength = 400

const encodedTwice = "redirect_uri is URL-encoded twice (double encoding); encode it once"

func (s Server) checkRedirectURI(uri string) Mistakes {
	if problem := s.redirectProblem(uri); problem != "" {
		return refuse("redirect_uri", InvalidRequest, problem)
	}
	return checkLength("redirect_uri", uri, maxRedirectLength, InvalidRequest)
}

// redirectProblem says why a redirect URL is not registered, and is empty if it may be.
func (s Server) redirectProblem(uri string) string {
	registered := s.App.RedirectURI
	redirect, err := url.Parse(uri)

	switch {
	case uri == "":
		return "redirect_uri is missing"
	case strings.EqualFold(uri, registered):
		return ""
	case registered != "":
		return s.redirectDifference(uri, registered, "the registered URL")
	case isEncodedURL(uri):
		return encodedTwice
	case err != nil || redirect.Host == "" || (redirect.Scheme != "http" && redirect.Scheme != "https"):
		return "redirect_uri is not an http or https URL"
	case strings.ContainsAny(uri, " \t\r\n"):
		return "redirect_uri has white space in it"
	case strings.Contains(uri, "#"):
		return "redirect_uri has a fragment, which OAuth forbids"
	case s.LoopbackOnly && !httpclient.IsLoopback(redirect.Hostname()):
		return "redirect_uri has the host " + s.Quote(redirect.Hostname()) +
			", which is neither loopback nor registered"
	default:
		return ""
	}
}

// redirectDifference says how a redirect_uri differs from the one that source had.
func (s Server) redirectDifference(got, want, source string) string {
	switch {
	case got == want+"/":
		return "redirect_uri has a trailing slash that " + source + " lacked"
	case got+"/" == want:
		return "redirect_uri lacks the trailing slash that " + source + " had"
	case strings.EqualFold(got, want):
		return "redirect_uri differs in letter case from " + source
	case strings.TrimSpace(got) == want:
		return "redirect_uri has white space around it that " + source + " lacked"
	case unescape(got) == want, isEncodedURL(got):
		return encodedTwice
	case got == unescape(want):
		return "redirect_uri is URL-encoded once less than in " + source
	}

	gotURL, gotErr := url.Parse(got)
	wantURL, wantErr := url.Parse(want)
	if gotErr != nil || wantErr != nil || gotURL.Host == "" {
		return "redirect_uri is not a whole URL like that of " + source
	}
	differences := s.differingParts(gotURL, wantURL, source)
	return "redirect_uri has " + cmp.Or(strings.Join(differences, ", and "), "another spelling than "+source)
}

func (s Server) differingParts(got, want *url.URL, source string) []string {
	parts := []struct{ name, got, want string }{
		{"scheme", got.Scheme, want.Scheme},
		{"host", got.Hostname(), want.Hostname()},
		{"port", got.Port(), want.Port()},
		{"path", got.EscapedPath(), want.EscapedPath()},
	}

	var differences []string
	for _, part := range parts {
		switch {
		case part.got == part.want:
		case s.Quote == nil:
			differences = append(differences, "another "+part.name+" than "+source)
		default:
			differences = append(differences,
				fmt.Sprintf("the %s %s where %s had %s", part.name, s.Quote(part.got), source, s.Quote(part.want)))
		}
	}
	// These are not shown: the callback's whole address, code and all, is a common thing to send.
	if got.RawQuery != want.RawQuery {
		differences = append(differences, "another query than "+source)
	}
	if got.Fragment != want.Fragment {
		differences = append(differences, "another fragment than "+source)
	}
	return differences
}

// isEncodedURL reports whether s becomes a URL only when it is decoded.
func isEncodedURL(s string) bool {
	return !strings.Contains(s, "://") && strings.Contains(unescape(s), "://")
}

func unescape(s string) string {
	unescaped, err := url.QueryUnescape(s)
	if err != nil {
		return s
	}
	return unescaped
}
