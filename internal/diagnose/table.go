package diagnose

// The kinds that code refers to by name. OAuth finds the others by stage and error code.
const (
	Usage     Kind = "usage"
	Cancelled Kind = "cancelled"

	PortInUse        Kind = "listen/port-in-use"
	CannotListen     Kind = "listen/refused"
	NoAnswer         Kind = "authorize/no-answer"
	ErrorPage        Kind = "authorize/error-page"
	CodeRefused      Kind = "exchange/invalid_grant"
	RefreshRefused   Kind = "refresh/invalid_grant"
	UnknownApp       Kind = "token/invalid_client"
	OtherOAuthError  Kind = "oauth/other"
	StillValid       Kind = "revoke/still-valid"
	Untrusted        Kind = "verify/failed"
	NoKeys           Kind = "verify/no-keys"
	ClockSkew        Kind = "reply/clock"
	NoRefreshToken   Kind = "reply/no-refresh-token"
	NoIDToken        Kind = "reply/no-id-token"
	FewerScopes      Kind = "reply/fewer-scopes"
	Rotation         Kind = "reply/rotation"
	BadDiscovery     Kind = "http/discovery"
	HTMLReply        Kind = "http/html"
	BadReply         Kind = "http/unreadable"
	TooLarge         Kind = "http/too-large"
	Redirected       Kind = "http/redirect"
	ServerError      Kind = "http/5xx"
	RateLimited      Kind = "http/429"
	APIUnauthorized  Kind = "api/401"
	APIForbidden     Kind = "api/403"
	APINotFound      Kind = "api/404"
	APIRejected      Kind = "api/4xx"
	WriteUnknown     Kind = "api/write-unknown"
	DNS              Kind = "network/dns"
	TLS              Kind = "network/tls"
	Proxy            Kind = "network/proxy"
	Timeout          Kind = "network/timeout"
	Unreachable      Kind = "network/unreachable"
	Broken           Kind = "network/broken"
	NotConnected     Kind = "store/not-connected"
	Damaged          Kind = "store/damaged"
	NewerFormat      Kind = "store/newer-format"
	KeyringLocked    Kind = "store/keyring"
	KeyringEntryGone Kind = "store/keyring-entry"
	Busy             Kind = "store/busy"
	Storage          Kind = "store/disk"
)

// Section is a group of rows under one heading.
type Section struct {
	Title string
	Rows  []Diagnosis
}

// Table returns every diagnosis. It is built on each call, so that callers may
// change a row and a run that meets no failure pays nothing.
func Table() []Section {
	return []Section{
		{"Authorizing", authorizing()},
		{"Token requests", tokenRequests()},
		{"Checks and warnings", findings()},
		{"The API", api()},
		{"Network and HTTP", network()},
		{"Saved connections", storage()},
	}
}

func row(kind Kind, exit int, what, next string, causes ...string) Diagnosis {
	return Diagnosis{Kind: kind, What: what, Causes: causes, Next: next, Exit: exit}
}

const (
	signInAgain = "sign in again with `planday-connect login`"
	runDoctor   = "run `planday-connect doctor` with the same settings: it narrows down which one is to blame"
	wrongApp    = "the App ID is not the one under Settings > Integrations > API Access"
	wrongReturn = "the redirect URL is not registered exactly: scheme, host spelling, port and trailing slash all count"
	wrongScope  = "a scope was not ticked when the app was created"
	longScope   = "the scope string is longer than the server allows (300 characters by default)"
	tryMinimal  = "try --minimal, which sends only the parameters Planday documents"
)

func authorizing() []Diagnosis {
	return []Diagnosis{
		row(PortInUse, ExitFailed, "the port is in use, so the redirect cannot be received",
			"stop the program that holds it, register another redirect URL and pass --redirect-uri, or pass --paste",
			"another sign-in or a development server is listening there"),
		row(CannotListen, ExitFailed, "the address cannot be listened on, so the redirect cannot be received",
			"choose another address with --listen or --redirect-uri, or pass --paste",
			"ports below 1024 need special rights", "the address does not belong to this machine"),
		row(NoAnswer, ExitFailed, "no answer came back from the browser", runDoctor,
			wrongReturn, wrongApp, wrongScope,
			"the browser is on another device and cannot reach this one: paste the address it ended on",
			"nobody finished the consent page in time"),
		row(ErrorPage, ExitFailed, "the server shows its error page instead of a sign-in", runDoctor,
			wrongReturn, wrongApp, wrongScope, longScope),
		row("authorize/access_denied", ExitFailed, "consent was declined",
			"try again and approve, signed in as an administrator of the portal",
			"the person at the browser declined or cancelled", "that person may not authorize apps in this portal"),
		row("authorize/invalid_scope", ExitFailed, "the server refused a scope",
			"request the scopes the app was created with; `planday-connect scopes` lists the real names",
			wrongScope, "a scope is misspelled", longScope),
		row("authorize/invalid_request", ExitFailed, "the server could not read the authorize request", tryMinimal,
			"the address was cut or changed on its way to the browser", "the server does not accept PKCE or a nonce, or demands them"),
		row("authorize/unauthorized_client", ExitFailed, "this app may not use the authorization code flow",
			"check that the app has a redirect URL and is enabled",
			"the app was created without a redirect URL", wrongApp),
		row("authorize/unsupported_response_type", ExitFailed, "the server does not issue codes to this app",
			"send response_type=code, and check --issuer", "response_type is not code", "the app is set up for another flow"),
		row("authorize/login_required", ExitFailed, "the server wanted a sign-in but was told to show none",
			"open the address without prompt=none", "prompt=none was sent and nobody is signed in"),
		row("authorize/consent_required", ExitFailed, "the server wanted consent but was told to ask for none",
			"open the address without prompt=none", "prompt=none was sent before the portal had approved the app"),
		row("authorize/interaction_required", ExitFailed, "the server needed to show a page but was told to show none",
			"open the address without prompt=none", "prompt=none was sent and a portal has to be picked"),
	}
}

func tokenRequests() []Diagnosis {
	const (
		expired  = "the code expired: it lives about 5 minutes"
		used     = "the code was already used: any exchange spends it, even one that fails"
		mismatch = "redirect_uri differs from the authorize request's, letter case included"
		verifier = "the PKCE verifier is missing or belongs to another attempt"
		revoked  = "the refresh token was revoked"
		inactive = "the administrator who authorized was deactivated"
	)
	return []Diagnosis{
		row(CodeRefused, ExitFailed, "the server refused the code", "start the sign-in again to get a new code",
			expired, used, mismatch, verifier),
		row(RefreshRefused, ExitNotConnected, "the server refused the refresh token", signInAgain,
			revoked, inactive, "the token belongs to another App ID",
			"the server rotates refresh tokens and another copy of this one was used first"),
		row("token/invalid_grant", ExitFailed, "the server refused the code or refresh token",
			"get a new one by signing in again, and exchange a code once and at once",
			used, expired, mismatch, verifier, revoked, inactive),
		row(UnknownApp, ExitFailed, "the server does not know this App ID",
			"copy the App ID again from Settings > Integrations > API Access",
			wrongApp, "the app was deleted", "a client secret or Basic header was sent: Planday apps have none"),
		row("exchange/unauthorized_client", ExitFailed, "this app may not exchange a code",
			"check that the app has a redirect URL and that the request repeats it",
			"redirect_uri is missing from the request", "the app is not allowed the authorization code grant"),
		row("refresh/unauthorized_client", ExitFailed, "this app may not refresh tokens",
			"check the app under Settings > Integrations > API Access", "the app is not allowed offline access"),
		row("token/unauthorized_client", ExitFailed, "this app may not make that request",
			"send client_id, grant_type, code and redirect_uri",
			"redirect_uri is missing from a code exchange", "the app is not allowed this grant type"),
		row("token/invalid_request", ExitFailed, "the server could not read the request",
			"send a POST with an application/x-www-form-urlencoded body",
			"the body was JSON, or the parameters were in the URL", "a proxy changed the request"),
		row("token/unsupported_grant_type", ExitFailed, "the server does not know the grant type",
			"send grant_type=authorization_code or grant_type=refresh_token in a form body", "grant_type is missing or misspelled"),
		row("token/invalid_scope", ExitFailed, "the server refused a scope", "leave scope out of token requests",
			"the request asked for more than was granted"),
		row("revoke/unsupported_token_type", ExitFailed, "the server cannot revoke this kind of token",
			"remove the app's access under Settings > Integrations > API Access", "an access token was sent instead of the refresh token"),
		row(StillValid, ExitFailed, "not revoked: the server said yes, but the refresh token still works",
			"try again, or remove the app's access under Settings > Integrations > API Access",
			"the server answers 200 whether or not it revoked anything", "the revocation has not reached all its servers yet"),
		row(OtherOAuthError, ExitFailed, "the server answered with an error",
			"try again; if it persists, send Planday's support the file written by --report", "the error code is not one this program knows"),
	}
}

func findings() []Diagnosis {
	return []Diagnosis{
		row(Untrusted, ExitSecurity, "a security check on the id_token failed",
			"do not use these tokens; check --issuer, --client-id and any proxy, then sign in again",
			"the token is from another server, app or attempt", "something between you and the server changed the reply"),
		row(NoKeys, ExitOK, "the signature was not checked, because the server's keys could not be fetched",
			"run `planday-connect doctor`", "a passing outage, or a firewall that blocks the keys' address"),
		row(ClockSkew, ExitOK, "this machine's clock differs from the server's",
			"turn on automatic time; other software here may reject valid tokens", "the clock or the time zone was set by hand"),
		row(NoRefreshToken, ExitOK, "no refresh token came, so the connection ends when the access token expires",
			"sign in again with offline_access requested and approved", "offline_access was not requested or not granted"),
		row(NoIDToken, ExitOK, "no id_token came, so nothing says who signed in",
			"request the openid scope", "openid was not granted, or this is the reply to a refresh"),
		row(FewerScopes, ExitOK, "fewer scopes were granted than requested",
			"sign in again and approve them, or expect 403 from those APIs", "they were unticked on the consent page"),
		row(Rotation, ExitOK, "the server replaced the refresh token",
			"give other systems the new one from `planday-connect env`, and refresh in one place only",
			"it rotates refresh tokens, so copies of the old one stop working"),
	}
}

func api() []Diagnosis {
	return []Diagnosis{
		row(APIUnauthorized, ExitFailed, "the API did not accept the access token (401)", signInAgain,
			"the administrator who authorized was deactivated", "the token is expired, or is an id_token or refresh token",
			"X-ClientId is missing or names another app"),
		row(APIForbidden, ExitFailed, "the API refused the call (403)",
			"sign in again with the scope; if the app was created without it, a new app is probably needed",
			"the app lacks the scope, or it was unticked at consent"),
		row(APINotFound, ExitFailed, "the API has nothing at that path (404)",
			"check the path and its version, as in /hr/v1.0/departments", "the path is misspelled, or the record does not exist"),
		row(APIRejected, ExitFailed, "the API rejected the request", "correct what the reply names",
			"a parameter or field failed validation"),
		row(RateLimited, ExitFailed, "too many requests (429)", "wait for the seconds in x-ratelimit-reset, then try again",
			"the limit is 20 a second and 750 a minute for a portal, and 100 and 2000 for an app"),
		row(WriteUnknown, ExitFailed, "the write may or may not have been carried out, so it was not repeated",
			"read the record back before you send it again", "the connection broke or the server failed after the request was sent"),
	}
}

func network() []Diagnosis {
	const useProxy = "this network only lets traffic out through a proxy: set HTTPS_PROXY"
	return []Diagnosis{
		row(DNS, ExitFailed, "the server's name could not be looked up", "check the connection and the address, then try again",
			"this machine is offline", "--issuer or --api-url is misspelled", useProxy),
		row(TLS, ExitFailed, "the server's certificate was not accepted",
			"pass your organisation's root certificate with --ca-file, and check the clock",
			"a proxy or antivirus re-signs traffic with a private authority", "this machine's clock is wrong", "the address does not speak https"),
		row(Proxy, ExitFailed, "the proxy did not pass the request on", "correct HTTPS_PROXY, or list the host in NO_PROXY",
			"the proxy's address is wrong or it is down", "it wants a user name and password", "it blocks this host"),
		row(Timeout, ExitFailed, "the server did not answer in time", "try again, then run `planday-connect doctor`",
			"the network or the server is slow", useProxy),
		row(Unreachable, ExitFailed, "no connection could be made", "check the connection and the address, then try again",
			"this machine is offline", "nothing is listening there, as when a sandbox has stopped", useProxy),
		row(Broken, ExitFailed, "the connection broke before the reply was whole", "try again",
			"the network dropped, or a proxy or the server closed the connection"),
		row(BadDiscovery, ExitFailed, "the issuer's discovery document cannot be used",
			"set --issuer to the issuer named in the server's /.well-known/openid-configuration",
			"--issuer is not the base address of an OpenID server"),
		row(HTMLReply, ExitFailed, "a web page came back instead of data",
			"try another network, or ask for the host to be allowed through",
			"a proxy or firewall answered in the server's place", "a Wi-Fi sign-in page is in the way"),
		row(BadReply, ExitFailed, "the reply could not be understood", "look at it with --verbose or in the HTTP tab",
			"the address is not the service it should be", "a proxy cut or changed the reply"),
		row(TooLarge, ExitFailed, "the reply is too large", "check the address; for the API, ask for less or use --paginate",
			"the address is not the service it should be"),
		row(Redirected, ExitFailed, "the server redirected the request, and tokens never follow a redirect",
			"check --issuer, --api-url and the path", "the address has moved", "a proxy wants you to sign in to it"),
		row(ServerError, ExitFailed, "the server failed", "try again in a moment", "an outage or maintenance at the server or a proxy"),
	}
}

func storage() []Diagnosis {
	return []Diagnosis{
		row(NotConnected, ExitNotConnected, "not connected",
			"sign in with `planday-connect login`, or see `planday-connect profiles` for saved connections",
			"nobody has signed in under this profile, or it was revoked"),
		row(Damaged, ExitNotConnected, "the saved connection is damaged", signInAgain+"; the damaged file is kept",
			"the file was edited or only partly copied"),
		row(NewerFormat, ExitFailed, "the file was written by a newer release", "upgrade planday-connect, or use another --profile",
			"two releases share this folder"),
		row(KeyringLocked, ExitFailed, "the keyring is locked or cannot be reached",
			"unlock it and try again; a new sign-in can use --store file instead",
			"its unlock prompt was not answered", "this is an SSH session, container or scheduled job with no desktop"),
		row(KeyringEntryGone, ExitNotConnected, "the refresh token is no longer in the keyring",
			signInAgain+", or import the Token from the API Access page with --with-refresh-token",
			"the entry was deleted", "the profile was copied from another machine or user"),
		row(Busy, ExitFailed, "another process has held this profile for too long", "try again, or stop that process",
			"it is waiting for a keyring prompt or a slow server"),
		row(Storage, ExitFailed, "the saved connections cannot be read or written",
			"free some space, correct the folder's permissions, or set PLANDAY_CONNECT_HOME",
			"the disk is full or read-only", "the folder belongs to another user"),
	}
}
