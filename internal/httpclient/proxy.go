package httpclient

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"os"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// proxyFor is http.ProxyFromEnvironment, but refuses a setting that cannot be meant. The standard library
// would pass over it and connect directly, or take a part of it, such as the user name, for the proxy's host.
func proxyFor(req *http.Request) (*url.URL, error) {
	proxy, err := http.ProxyFromEnvironment(req)
	if err != nil || IsLoopback(req.URL.Hostname()) {
		return proxy, err
	}
	if proxy == nil && isExempt(req.URL.Hostname(), getenvAnyCase("NO_PROXY")) {
		return nil, nil
	}
	name := strings.ToUpper(req.URL.Scheme) + "_PROXY"
	return proxy, checkProxySetting(name, getenvAnyCase(name))
}

func getenvAnyCase(name string) string {
	return cmp.Or(os.Getenv(name), os.Getenv(strings.ToLower(name)))
}

// isExempt is a loose reading of NO_PROXY. It only decides whether a broken setting matters for this host.
func isExempt(host, noProxy string) bool {
	return slices.ContainsFunc(strings.Split(noProxy, ","), func(entry string) bool {
		domain, _, _ := strings.Cut(strings.TrimSpace(entry), ":")
		return domain != "" && strings.HasSuffix(host, strings.TrimPrefix(domain, "*"))
	})
}

// checkProxySetting names the variable, and nothing that comes before the host.
func checkProxySetting(name, value string) error {
	scheme, rest, hasScheme := strings.Cut(value, "://")
	if !hasScheme {
		scheme, rest = "http", value
	}
	if value == "" || isProxyAddress(scheme, rest) {
		return nil
	}
	host := rest[strings.LastIndex(rest, "@")+1:]
	if isProxyAddress(scheme, host) {
		return diagnose.Newf(diagnose.Proxy, "%s, for the proxy at %s, cannot be read", name, text.Safe(host)).
			With(diagnose.ProxyUnescaped)
	}
	return diagnose.Newf(diagnose.Proxy, "%s is not a proxy's address", name).With(diagnose.ProxyMalformed)
}

func isProxyAddress(scheme, rest string) bool {
	u, err := url.Parse(scheme + "://" + rest)
	if err != nil || !slices.Contains([]string{"http", "https", "socks5", "socks5h"}, u.Scheme) {
		return false
	}
	endsEarly := strings.Contains(u.Path+u.RawQuery+u.Fragment, "@")
	return u.Hostname() != "" && !strings.ContainsAny(u.Host, `"'`) && !endsEarly
}

// checkProxyResponse keeps a proxy's refusal to open a tunnel from being blamed on the server.
func checkProxyResponse(_ context.Context, proxy *url.URL, _ *http.Request, resp *http.Response) error {
	if resp.StatusCode == http.StatusOK {
		return nil
	}
	return TunnelRefusal("the proxy at "+proxy.Host, resp.StatusCode, proxy.User != nil)
}

// TunnelRefusal explains the status with which a proxy answered CONNECT.
func TunnelRefusal(proxy string, status int, hadLogin bool) *diagnose.Error {
	failure := diagnose.Newf(diagnose.Proxy, "%s answered %s", proxy, StatusLine(status))
	if status == http.StatusProxyAuthRequired && hadLogin {
		return failure.With(diagnose.ProxyHadLogin)
	}
	failure.Status = status
	return failure
}
