package diagnose

import (
	"errors"
	"io/fs"
	"net/http"
	"slices"
	"strings"
	"syscall"
	"time"

	"planday-connect/internal/text"
)

// shortestCodeLifetime is less than any server is expected to allow. The usual lifetime is only believed.
const shortestCodeLifetime = 30 * time.Second

// judgeCode weighs expiry by the code's age.
func judgeCode(code CodeFacts) []verdict {
	age := rulesOut(codeExpired)
	switch {
	case code.MaxAge >= code.Lifetime:
		age.likely = []string{codeExpired + ", and this one may be " + text.Duration(code.MaxAge) + " old"}
	case code.MaxAge >= shortestCodeLifetime:
		atMost := text.Duration(code.MaxAge + time.Second) // Rounded up, since it is a bound.
		age.unlikely = []string{"the code expired, but that is unlikely: it is at most " + atMost + " old"}
	}

	if !code.PKCE {
		return []verdict{age, rulesOut(wrongVerifier)}
	}
	if len(age.likely) == 0 {
		age.next = getNewCode + "; if it happens again, try --minimal, which sends no PKCE"
	}
	return []verdict{age}
}

// judgeStatus reads the HTTP status of a reply that its kind does not pin down.
func judgeStatus(e *Error) verdict {
	isProxys := e.Kind == Proxy && e.Status != 0
	switch {
	case isProxys && e.Status == http.StatusProxyAuthRequired:
		return verdict{proven: proxyWantsLogin, next: "put them in HTTPS_PROXY, as in http://USER:PASSWORD@HOST:PORT"}
	case isProxys && e.Status >= http.StatusInternalServerError:
		return suspectsOnly("check --issuer and --api-url, then try again", "the proxy could not reach the server",
			proxyBlocks)
	case isProxys && e.Status == http.StatusForbidden:
		return verdict{
			proven: proxyBlocks,
			next:   "ask for the host to be allowed through the proxy, or list it in NO_PROXY",
		}
	case isProxys:
		return suspectsOnly("", "what listens at that address is not a proxy", proxyBlocks)
	case e.Kind == HTMLReply && e.Status == http.StatusNotFound:
		return verdict{likely: []string{wrongServer}, ruledOut: []string{wifiPage}, next: "check the address"}
	case e.Kind == Redirected && (e.Status == http.StatusMovedPermanently || e.Status == http.StatusPermanentRedirect):
		return proves(addressMoved)
	default:
		return verdict{}
	}
}

// judgeSystemError reads the operating system's reason for a failure to listen, connect or write.
func judgeSystemError(e *Error) verdict {
	is := func(target error) bool { return errors.Is(e.Err, target) }
	isListening := e.Kind == CannotListen || e.Kind == CannotServePhone
	switch {
	case isListening && is(fs.ErrPermission):
		return proves(lowPort)
	case isListening && is(syscall.EADDRNOTAVAIL):
		return proves(foreignAddress)
	case isListening && is(syscall.EADDRINUSE):
		return proves(portTaken)
	case e.Kind == Unreachable && slices.Contains(e.Facts, LocalHost):
		return verdict{
			proven: "nothing on this machine listens on that port, as when a sandbox has stopped",
			next:   "start the server, or check the port in --issuer and --api-url",
		}
	case e.Kind == Unreachable && is(syscall.ECONNREFUSED): // Something answered.
		return rulesOut(offline)
	case e.Kind == Unreachable && is(syscall.ENETUNREACH):
		return rulesOut(serverDown, wrongAddress)
	case e.Kind == Storage && (is(syscall.ENOSPC) || is(syscall.EDQUOT)):
		return verdict{
			proven: diskFull,
			next:   "free some space, or set PLANDAY_CONNECT_HOME to a folder on another disk",
		}
	case e.Kind == Storage && is(syscall.EROFS):
		return verdict{
			proven: diskReadOnly,
			next:   "make the disk writable, or set PLANDAY_CONNECT_HOME to a folder that is",
		}
	case e.Kind == Storage && is(fs.ErrPermission):
		return verdict{
			proven: foreignFolder,
			next:   "correct the folder's owner and permissions, or set PLANDAY_CONNECT_HOME",
		}
	default:
		return verdict{}
	}
}

// judgeOrigin reads what a failure came of: another failure, a failed check, or a saved token.
func judgeOrigin(e *Error) verdict {
	inner, hasInner := errors.AsType[*Error](e.Err)
	switch {
	case e.Err != nil && (e.Kind == NotSaved || e.Kind == Untrusted):
		origin := Explain(e.Err)
		return inherits(origin, origin.Next)
	case hasInner && (e.Kind == NotRefreshed || e.Kind == WriteUnknown || e.Kind == NoKeys):
		row, _ := lookup(e.Kind, e.Profile) // Its own advice holds, whatever the cause.
		return inherits(Explain(inner), row.Next)
	case e.Kind == Untrusted:
		return judgeFailedChecks(e.FailedChecks)
	case e.Kind == RefreshRefused && e.Profile != "": // A token is saved only once it has been issued or has worked.
		return judgeFact(IssuedToThisApp, e.Profile)
	default:
		return verdict{}
	}
}

// inherits gives a row the causes of the failure behind it, if that has any.
func inherits(origin *Diagnosis, next string) verdict {
	switch {
	case origin.Proven:
		return verdict{proven: origin.Causes[0], next: next}
	case len(origin.Causes) > 0:
		return suspectsOnly(next, origin.Causes...)
	default:
		return verdict{}
	}
}

// judgeFailedChecks asks about the issuer first, since another issuer accounts for a bad signature too.
func judgeFailedChecks(ids []string) verdict {
	const distrust = "do not use these tokens; check any proxy, then sign in again"
	checks := []struct{ id, cause, next string }{
		{
			"issuer", "the token does not name the configured server as its issuer",
			"if you meant another server, name it with --issuer; otherwise do not trust this token",
		},
		{
			"signature", "the token was damaged, changed, or signed with a key that the issuer does not publish",
			"do not trust this token; if you copied it, copy it again whole, or else check any proxy and sign in again",
		},
		{
			"audience", "the token was issued to another app than the configured one",
			"if you meant another app, name it with --client-id; otherwise do not use this token",
		},
		{"nonce", "the id_token answers another sign-in than this one", distrust},
		{"subject", "the id_token is another user's", distrust},
		{"expiry", "the id_token is an old one, or does not say how long it is valid", distrust},
		{
			"at_hash", "the two tokens are from different replies, or one of them was changed",
			"do not use these tokens; if you copied them, copy one whole reply, or else sign in again",
		},
	}
	for _, check := range checks {
		// An ID may have its token's name before it, as in id_token.signature.
		if slices.ContainsFunc(ids, func(id string) bool { return strings.HasSuffix(id, check.id) }) {
			return verdict{proven: check.cause, next: check.next}
		}
	}
	return verdict{}
}
