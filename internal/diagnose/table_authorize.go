package diagnose

// Words that several rows share.
const (
	runDoctor     = "run `planday-connect doctor` with the same settings: it finds out which setting is wrong"
	wrongApp      = "the App ID is not the one under " + accessPage
	wrongRedirect = "the redirect URL is not registered exactly: " +
		"scheme, host spelling, port and trailing slash all count"
	wrongScope = "a scope was not ticked when the app was created"
	longScope  = "the scope string is longer than the server allows (300 characters by default)"
	noRedirect = "the app has no redirect URL, so the server treats it as unknown"
	tryMinimal = "try --minimal, which sends only the parameters Planday documents"
	dropPrompt = "run again without --prompt none, or open the address without prompt=none"
)

// The causes that evidence can prove or rule out.
const (
	lowPort             = "ports below 1024 need special rights"
	foreignAddress      = "the address does not belong to this machine"
	portTaken           = "another program listens on that port"
	misspelledScope     = "a scope is misspelled, or is one that only other servers have, such as profile"
	scopesJoinedWrongly = "the scopes are joined with commas or encoded twice"
	scopeNeedsOpenID    = "the scope email or plandayid was requested without openid"
	badChallenge        = "code_challenge is not 43 to 128 characters long, or its method is not S256"
	wrongResponseType   = "response_type asks for a token or an id_token, and must be code"
	noResponseType      = "response_type is missing or misspelled"
	badResponseMode     = "response_mode is not query, fragment or form_post"
)

func authorizeRows() []Diagnosis {
	return []Diagnosis{
		{
			Kind:   PortInUse,
			What:   "the port is in use, so the redirect cannot be received",
			Causes: []string{"another sign-in or a development server is listening there"},
			Next: "stop the program that uses the port, register another redirect URL and pass --redirect-uri, " +
				"or pass --paste",
			Exit: ExitFailed,
		},
		{
			Kind: CannotListen,
			What: "the address cannot be listened on, so the redirect cannot be received",
			Causes: []string{
				lowPort,
				foreignAddress,
			},
			Next: "choose another address with --listen or --redirect-uri, or pass --paste",
			Exit: ExitFailed,
		},
		{
			Kind:   NoLocalNetwork,
			What:   "this machine has no address on a local network, so no phone can reach it",
			Causes: []string{"this machine is offline", "the network has only IPv6"},
			Next:   "join the network that the phone is on, or name an address with --phone=ADDR",
			Exit:   ExitFailed,
		},
		{
			Kind: CannotServePhone,
			What: "the phone page cannot be served on that address",
			Causes: []string{
				foreignAddress,
				portTaken,
				lowPort,
			},
			Next: "choose another address with --phone=ADDR, or pass --phone alone to pick one automatically",
			Exit: ExitFailed,
		},
		{
			Kind: PhoneNeedsPKCE,
			What: "the phone page is plain http, so it is only served with PKCE",
			Next: "leave out --minimal, which turns PKCE off, or do without --phone and paste the address here",
			Exit: ExitUsage,
		},
		{
			Kind: NoAnswer,
			What: "the browser did not come back",
			Causes: []string{
				wrongRedirect,
				wrongApp,
				wrongScope,
				"the browser is on another device and cannot reach this one: paste the address it ended on",
				"nobody finished the consent page in time",
			},
			Next: runDoctor,
			Exit: ExitFailed,
		},
		{
			Kind:   ErrorPage,
			What:   "the server shows its error page instead of a sign-in",
			Causes: []string{wrongRedirect, wrongApp, wrongScope, longScope, noRedirect},
			Next:   runDoctor,
			Exit:   ExitFailed,
		},
		{
			Kind: PastedErrorPage,
			What: "that is the address of the server's error page, so the App ID, the redirect URL or a scope " +
				"is not registered",
			Causes: []string{wrongRedirect, wrongApp, wrongScope},
			Next:   "run `planday-connect doctor` to find out which",
			Exit:   ExitOK,
		},
		{
			Kind:   PastedBareCode,
			What:   "a bare code is only safe with PKCE",
			Causes: []string{"only the code was copied from the address"},
			Next:   "paste the whole address, because --minimal turns PKCE off",
			Exit:   ExitOK,
		},
		{
			Kind: "authorize/access_denied",
			What: "consent was declined",
			Causes: []string{
				"the person at the browser declined or cancelled",
				"that person may not authorize apps in this portal",
			},
			Next: "try again and approve, signed in as an administrator of the portal",
			Exit: ExitFailed,
		},
		{
			Kind: "authorize/invalid_scope",
			What: "the server refused a scope",
			Causes: []string{
				wrongScope,
				misspelledScope,
				scopesJoinedWrongly,
				scopeNeedsOpenID,
			},
			Next: "request the scopes the app was created with; `planday-connect scopes` lists the real names",
			Exit: ExitFailed,
		},
		{
			Kind: "authorize/invalid_request",
			What: "the server could not read the authorize request",
			Causes: []string{
				wrongRedirect,
				"client_id, redirect_uri or scope is missing, as when the address is cut on its way to the browser",
				longScope,
				badChallenge,
				"the server does not accept PKCE or a nonce, or demands them",
			},
			Next: "run `planday-connect doctor` with the same settings, or " + tryMinimal,
			Exit: ExitFailed,
		},
		{
			Kind:   "authorize/unauthorized_client",
			What:   "the server does not know this app, or it may not use this flow",
			Causes: []string{wrongApp, noRedirect, wrongResponseType},
			Next:   "check the App ID and that the app has a redirect URL, and send response_type=code",
			Exit:   ExitFailed,
		},
		{
			Kind: "authorize/unsupported_response_type",
			What: "the server cannot answer in the way that was asked for",
			Causes: []string{
				noResponseType,
				badResponseMode,
			},
			Next: "send response_type=code, and leave out response_mode",
			Exit: ExitFailed,
		},
		{
			Kind:   "authorize/login_required",
			What:   "the server wanted a sign-in but was told to show none",
			Causes: []string{"prompt=none was sent and nobody is signed in"},
			Next:   dropPrompt,
			Exit:   ExitFailed,
		},
		{
			Kind:   "authorize/consent_required",
			What:   "the server wanted consent but was told to ask for none",
			Causes: []string{"prompt=none was sent, and the server has no consent on record or asks every time"},
			Next:   dropPrompt,
			Exit:   ExitFailed,
		},
		{
			Kind:   "authorize/interaction_required",
			What:   "the server needed to show a page but was told to show none",
			Causes: []string{"prompt=none was sent and a portal has to be picked"},
			Next:   dropPrompt,
			Exit:   ExitFailed,
		},
		{
			Kind:   "authorize/account_selection_required",
			What:   "the server wanted an account to be chosen but was told to show no page",
			Causes: []string{"prompt=none was sent and several accounts are signed in"},
			Next:   dropPrompt,
			Exit:   ExitFailed,
		},
	}
}
