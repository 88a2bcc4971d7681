package httpclient

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"planday-connect/internal/ordered"
	"planday-connect/internal/redact"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// These list what is known to be about the protocol. Anything else may be about a person.
var (
	protocolHeaders = []string{
		"accept", "age", "allow", "cache-control", "connection", "content-encoding", "content-length", "content-type",
		"date", "expires", "pragma", "retry-after", "server", "vary", "via", "x-clientid",
		"cf-ray", "request-id", "traceparent", "x-azure-ref", "x-correlation-id", "x-request-id",
	}
	protocolFields = []string{
		"client_id", "grant_type", "scope", "token_type", "token_type_hint", "expires_in", "refresh_token_expires_in",
		"issuer", "jwks_uri", "keys", "response_type", "code_challenge_method", "prompt",
	}
)

// WithoutData returns the entry as a report may hold it: the facts of the protocol, and no query
// values, record IDs or words of the server's own. Format still has to hide its secrets.
func (e Entry) WithoutData() Entry {
	isAPI := e.Request.Data || e.Request.Header.Get("Authorization") != ""
	if e.Request.Step.IsBrowsers() {
		e.Request.URL = publicBrowserAddress(e.Request.URL)
	} else {
		e.Request.URL = publicAddress(e.Request.URL, isAPI)
	}
	e.Request.Header = publicHeader(e.Request.Header, isAPI)
	e.Reply.Header = publicHeader(e.Reply.Header, isAPI)
	if len(e.Request.Body) > 0 {
		e.Request.Body = []byte(redact.Form(string(e.Request.Body), isProtocolParameter))
	}
	e.Reply.Body = publicBody(e.Reply.Body, isAPI)
	if e.Err != nil {
		e.Err = errors.New(redact.Message(e.Err.Error()))
	}
	return e
}

func isProtocolParameter(name, value string) bool {
	if name == "redirect_uri" {
		return !strings.Contains(value, url.QueryEscape("?"))
	}
	if name == "error" {
		return redact.IsErrorCode(value)
	}
	return slices.Contains(protocolFields, name)
}

// publicBrowserAddress keeps the parameters that say what was asked for and how it was answered.
func publicBrowserAddress(address string) string {
	page, query, _ := strings.Cut(address, "?")
	return publicAddress(page, false) + "?" + redact.Form(query, isProtocolParameter)
}

func publicAddress(address string, isAPI bool) string {
	u, err := url.Parse(address)
	if err != nil {
		return redact.Hidden
	}
	origin := url.URL{Scheme: u.Scheme, Host: u.Host}
	public := origin.String() + publicPath(u.EscapedPath(), isAPI)
	if u.RawQuery != "" {
		public += "?" + u.RawQuery
	}
	return redact.Address(public)
}

// publicPath keeps the words of a path. In the API's /area/version/resource, what follows may name a record.
func publicPath(path string, isAPI bool) string {
	segments := strings.Split(path, "/")
	lastKept := len(segments)
	if version := slices.IndexFunc(segments, isVersion); isAPI || version >= 0 {
		lastKept = max(version, 0) + 1
	}
	for i, segment := range segments {
		isWord := redact.IsErrorCode(strings.TrimSuffix(strings.TrimPrefix(segment, "."), ".json"))
		isKept := i <= lastKept && (isWord || isVersion(segment))
		if segment != "" && !isKept {
			segments[i] = redact.Hidden
		}
	}
	return strings.Join(segments, "/")
}

func isVersion(segment string) bool {
	const maxLength = len("v10.10")
	number, ok := strings.CutPrefix(strings.ToLower(segment), "v")
	return ok && number != "" && len(segment) <= maxLength && strings.Trim(number, "0123456789.") == ""
}

func publicHeader(header http.Header, isAPI bool) http.Header {
	public := http.Header{}
	for name, values := range header {
		lower := strings.ToLower(name)
		value := redact.Hidden
		switch {
		case slices.Contains(protocolHeaders, lower), strings.HasPrefix(lower, "x-ratelimit-"):
			value = strings.Join(values, ", ")
		case lower == "location":
			value = publicAddress(header.Get(name), isAPI)
		case lower == "www-authenticate":
			value = publicChallenge(header.Get(name))
		}
		public[name] = []string{value}
	}
	return public
}

// publicChallenge keeps a challenge's scheme and its error code (RFC 6750, section 3).
func publicChallenge(challenge string) string {
	scheme, params, _ := strings.Cut(challenge, " ")
	if !redact.IsErrorCode(scheme) {
		return redact.Hidden
	}
	_, code, _ := strings.Cut(params, `error="`)
	code, _, _ = strings.Cut(code, `"`)
	if !redact.IsErrorCode(code) {
		return scheme
	}
	return fmt.Sprintf("%s error=%q", scheme, code)
}

// publicBody keeps the names in an identity server's reply, and the values that are about the protocol.
func publicBody(body []byte, isAPI bool) []byte {
	if len(body) == 0 {
		return nil
	}
	fields, err := token.ParseReply(string(body))
	if err != nil || isAPI {
		return []byte("(a body of " + text.Count(len(body), "byte") + " is left out)")
	}

	for i, field := range fields {
		switch {
		case !redact.IsIdentifier(field.Name):
			fields[i] = ordered.StringMember(redact.Hidden, redact.Hidden)
		case !isProtocolField(field):
			fields[i] = ordered.StringMember(field.Name, redact.Hidden)
		}
	}
	public, _ := fields.MarshalJSON() // An Object always marshals.
	return public
}

func isProtocolField(field ordered.Member) bool {
	if field.Name == "error" {
		return redact.IsErrorCode(field.Text())
	}
	isMetadata := strings.HasSuffix(field.Name, "_endpoint") || strings.HasSuffix(field.Name, "_supported")
	return isMetadata || slices.Contains(protocolFields, field.Name)
}
