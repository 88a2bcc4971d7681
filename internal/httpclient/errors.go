package httpclient

import (
	"context"
	"crypto/tls"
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

// checkProxyResponse keeps a proxy's refusal to open a tunnel from being blamed on the server.
func checkProxyResponse(_ context.Context, proxy *url.URL, _ *http.Request, resp *http.Response) error {
	if resp.StatusCode == http.StatusOK {
		return nil
	}
	return diagnose.Newf(diagnose.Proxy, "the proxy at %s answered %s", proxy.Host, StatusLine(resp.StatusCode))
}

// diagnoseFailure turns a transport error into a diagnosis.
func (c *Client) diagnoseFailure(ctx context.Context, req Request, err error) error {
	if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	}
	if diagnosed, ok := errors.AsType[*diagnose.Error](err); ok {
		return diagnosed
	}

	host := hostOf(req.URL)
	redacted := c.Trace.Secrets.Text(err.Error())
	reason := text.Safe(text.Truncate(redacted, maxReasonLength))
	switch {
	case failedOperation(err) == "proxyconnect":
		return diagnose.Newf(diagnose.Proxy, "the proxy could not be reached (%s)", reason)
	case hasType[*net.DNSError](err):
		return diagnose.Newf(diagnose.DNS, "the name %s could not be looked up", host)
	case isTLSFailure(err):
		return diagnose.Newf(diagnose.TLS, "no secure connection to %s could be made (%s)", host, reason)
	case isTimeout(err):
		return diagnose.Newf(diagnose.Timeout, "%s did not answer in time", host)
	case failedOperation(err) == "dial":
		failure := diagnose.Newf(diagnose.Unreachable, "no connection to %s could be made (%s)", host, dialReason(err))
		failure.Loopback = IsLoopbackURL(req.URL)
		return failure
	default:
		return diagnose.Newf(diagnose.Broken, "the connection to %s broke (%s)", host, reason)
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
