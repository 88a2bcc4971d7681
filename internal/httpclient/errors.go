package httpclient

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"net/http"
	"net/url"
	"syscall"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// maxReasonLength is how many characters of a transport's own error are quoted.
const maxReasonLength = 200

// diagnoseFailure turns a transport error into a diagnosis.
func (c *Client) diagnoseFailure(ctx context.Context, req Request, err error) error {
	if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	}
	if diagnosed, ok := errors.AsType[*diagnose.Error](err); ok {
		return diagnosed
	}

	redacted := c.Trace.Secrets.Text(err.Error())
	reason := text.Safe(text.Truncate(redacted, maxReasonLength))
	return classify(err, hostOf(req.URL), reason).With(routeFacts(req.URL, err)...)
}

func classify(err error, host, reason string) *diagnose.Error {
	switch {
	case failedOperation(err) == "proxyconnect":
		return diagnose.Newf(diagnose.Proxy, "the proxy could not be reached (%s)", reason).With(proxyFact(err))
	case hasType[*net.DNSError](err):
		return diagnose.Newf(diagnose.DNS, "the name %s could not be looked up", host)
	case isTLSFailure(err):
		return diagnose.Newf(diagnose.TLS, "no secure connection to %s could be made (%s)", host, reason).
			With(tlsFacts(err)...)
	case isTimeout(err):
		return diagnose.Newf(diagnose.Timeout, "%s did not answer in time", host)
	case failedOperation(err) == "dial":
		return diagnose.Newf(diagnose.Unreachable, "no connection to %s could be made (%s)", host, dialReason(err)).
			WithErr(err)
	default:
		return diagnose.Newf(diagnose.Broken, "the connection to %s broke (%s)", host, reason)
	}
}

// routeFacts say where a request that got no reply was going.
func routeFacts(address string, err error) []diagnose.Fact {
	u, parseErr := url.Parse(address)
	if parseErr != nil {
		return nil
	}
	var facts []diagnose.Fact
	if IsLoopback(u.Hostname()) {
		facts = append(facts, diagnose.LocalHost)
	}
	if u.Host == "id.planday.com" || u.Host == "openapi.planday.com" { // Package planday is above this one.
		facts = append(facts, diagnose.PlandaysHost)
	}
	if proxy, _ := proxyFor(&http.Request{URL: u}); proxy != nil && isTimeout(err) { // Its error would be err.
		facts = append(facts, diagnose.ThroughProxy)
	}
	return facts
}

func proxyFact(err error) diagnose.Fact {
	switch {
	case hasType[tls.RecordHeaderError](err):
		return diagnose.ProxyNotHTTPS
	case hasType[x509.UnknownAuthorityError](err):
		return diagnose.UnknownAuthority
	default:
		return diagnose.ProxyUnreached
	}
}

func tlsFacts(err error) []diagnose.Fact {
	invalid, isInvalid := errors.AsType[x509.CertificateInvalidError](err)
	switch {
	case hasType[x509.UnknownAuthorityError](err):
		return []diagnose.Fact{diagnose.UnknownAuthority}
	case isInvalid && invalid.Reason == x509.Expired:
		return []diagnose.Fact{diagnose.CertificateExpired}
	case hasType[x509.HostnameError](err):
		return []diagnose.Fact{diagnose.CertificateForOther}
	case hasType[tls.RecordHeaderError](err):
		return []diagnose.Fact{diagnose.NotTLS}
	case failedOperation(err) == "remote error":
		return []diagnose.Fact{diagnose.HandshakeRefused}
	default:
		return nil
	}
}

func hostOf(address string) string {
	u, err := url.Parse(address)
	if err != nil {
		return "the server"
	}
	return text.Safe(u.Host)
}

// failedOperation returns the network operation that err came from, such as "dial", or "".
func failedOperation(err error) string {
	if opErr, ok := errors.AsType[*net.OpError](err); ok {
		return opErr.Op
	}
	return ""
}

// dialReason returns why a dial failed, without the address that the message already names.
func dialReason(err error) string {
	if opErr, ok := errors.AsType[*net.OpError](err); ok {
		err = opErr.Err
	}
	return text.Safe(err.Error())
}

func isTLSFailure(err error) bool {
	return hasType[*tls.CertificateVerificationError](err) ||
		hasType[tls.RecordHeaderError](err) ||
		failedOperation(err) == "remote error" // How crypto/tls reports the server's alert.
}

func isTimeout(err error) bool {
	if errors.Is(err, context.DeadlineExceeded) {
		return true
	}
	opErr, ok := errors.AsType[*net.OpError](err)
	return ok && opErr.Timeout()
}

func hasType[E error](err error) bool {
	var target E
	return errors.As(err, &target)
}

// IsPortInUse reports whether listening failed because another program has the port.
func IsPortInUse(err error) bool {
	const onWindows = syscall.Errno(10048) // WSAEADDRINUSE
	return errors.Is(err, syscall.EADDRINUSE) || errors.Is(err, onWindows)
}
