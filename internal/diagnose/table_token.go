package diagnose

// The causes of invalid_grant.
const (
	codeExpired      = "the code expired: it lives about 5 minutes"
	codeUsed         = "the code was already used: even a failed exchange uses it up"
	redirectDiffers  = "redirect_uri differs from the authorize request's, letter case included"
	wrongVerifier    = "a PKCE verifier or challenge is missing, wrong or not 43-128 characters"
	otherAppsCode    = "the code is missing, cut short or from another App ID"
	notARefreshToken = "the refresh token is cut short, has white space around it, or is an access token"
	tokenRevoked     = "the refresh token was revoked"
	adminInactive    = "the administrator who authorized was deactivated"
	otherAppsToken   = "the token belongs to another App ID"
	tokenRotated     = "the server rotates refresh tokens and another copy of this one was used first"
)

const redirectDiffersOnOldServer = "redirect_uri differs from the authorize request's, and the server is an older one"

// The other causes that evidence can prove or rule out.
const (
	clientIDNotInForm   = "client_id is not in the form body: the query, JSON and X-ClientId do not count"
	badBasicHeader      = "a Basic header names another user than the App ID, or client_secret is over 100 characters"
	noRedirectSent      = "redirect_uri is missing from a code exchange"
	noCodeGrant         = "the app is not allowed the authorization code grant"
	otherGrantType      = "grant_type is client_credentials, password or the device code, which an app may not use"
	notAForm            = "the request was not a POST, or its body was JSON, multipart or had no Content-Type"
	noTokenSent         = "refresh_token is missing from a refresh, or token from a revocation"
	requestChanged      = "a proxy changed the request"
	noGrantType         = "grant_type is missing or misspelled"
	scopeInTokenRequest = "the token request names a scope that was not granted, and this server checks that"
	badTokenHint        = "token_type_hint is neither refresh_token nor access_token"
)

const getNewCode = "start the sign-in again to get a new code"

func tokenRows(profile string) []Diagnosis {
	return []Diagnosis{
		{
			Kind:   CodeRefused,
			What:   "the server refused the code",
			Causes: []string{codeExpired, codeUsed, redirectDiffers, wrongVerifier, otherAppsCode, adminInactive},
			Next:   getNewCode,
			Exit:   ExitFailed,
		},
		{
			Kind: ExchangeInterrupted,
			What: "cancelled",
			Next: "the code was sent and no reply came in time, so sign in again; " +
				"if a token was issued, it can be revoked under " + accessPage,
			Exit: ExitCancelled,
		},
		{
			Kind:   RefreshRefused,
			What:   "the server refused the refresh token",
			Causes: []string{tokenRevoked, adminInactive, otherAppsToken, tokenRotated, notARefreshToken},
			Next:   signInAgain(profile),
			Exit:   ExitNotConnected,
		},
		{
			Kind: ImportRefused,
			What: "the server refused the refresh token",
			Causes: []string{
				"the Token was copied incompletely, or from another app's row",
				tokenRevoked,
				adminInactive,
				otherAppsToken,
				tokenRotated,
			},
			Next: "copy the App ID and the Token again from the API Access page",
			Exit: ExitNotConnected,
		},
		{
			Kind:   EnvironmentRefused,
			What:   "the server refused the refresh token in PLANDAY_REFRESH_TOKEN",
			Causes: []string{tokenRevoked, adminInactive, otherAppsToken, tokenRotated, notARefreshToken},
			Next:   "sign in again with `planday-connect login`, and set what `planday-connect env` then prints",
			Exit:   ExitNotConnected,
		},
		{
			Kind:   NotRefreshed,
			What:   "the access token could not be refreshed, so the saved one is used until it expires",
			Causes: []string{"the server is down, or the keyring is locked"},
			Next:   "the next command will try the refresh again",
			Exit:   ExitOK,
		},
		{
			Kind: RefreshInterrupted,
			What: "cancelled",
			Next: "a refresh was under way; if this server rotates refresh tokens, the next one may fail " +
				"and call for a new sign-in",
			Exit: ExitCancelled,
		},
		{
			Kind: "token/invalid_grant",
			What: "the server refused the code or refresh token",
			Causes: []string{
				codeUsed,
				codeExpired,
				redirectDiffers,
				wrongVerifier,
				tokenRevoked + ", or replaced by a refresh",
				adminInactive,
				"the code or token is not exactly as issued, or belongs to another App ID",
			},
			Next: "sign in again, and exchange the new code immediately and only once",
			Exit: ExitFailed,
		},
		{
			Kind: UnknownApp,
			What: "the server does not know this App ID, or wants a secret with it",
			Causes: []string{
				wrongApp + ", letter case included",
				"the app was deleted, or has no redirect URL",
				clientIDNotInForm,
				badBasicHeader,
				"the app needs a client secret, unlike apps created in a Planday portal",
			},
			Next: "copy the App ID again from " + accessPage + "; if it is right, run `planday-connect doctor`",
			Exit: ExitFailed,
		},
		{
			Kind: "exchange/unauthorized_client",
			What: "this app may not exchange a code",
			Causes: []string{
				noRedirectSent,
				redirectDiffersOnOldServer,
				noCodeGrant,
			},
			Next: "send the authorize request's redirect_uri again, with a new code",
			Exit: ExitFailed,
		},
		{
			Kind:   RefreshNotAllowed,
			What:   "this app may not refresh tokens",
			Causes: []string{"the app is not allowed offline access"},
			Next:   "check the app under " + accessPage,
			Exit:   ExitFailed,
		},
		{
			Kind: "token/unauthorized_client",
			What: "this app may not make that request",
			Causes: []string{
				noRedirectSent,
				otherGrantType,
				redirectDiffersOnOldServer,
			},
			Next: "send grant_type=authorization_code with code and redirect_uri, or grant_type=refresh_token",
			Exit: ExitFailed,
		},
		{
			Kind: "token/invalid_request",
			What: "the server could not read the request",
			Causes: []string{
				notAForm,
				noTokenSent,
				requestChanged,
			},
			Next: "send every parameter, in a POST with an application/x-www-form-urlencoded body",
			Exit: ExitFailed,
		},
		{
			Kind:   "token/unsupported_grant_type",
			What:   "the server does not know the grant type",
			Causes: []string{noGrantType},
			Next:   "send grant_type=authorization_code or grant_type=refresh_token in a form body",
			Exit:   ExitFailed,
		},
		{
			Kind:   "token/invalid_scope",
			What:   "the server refused a scope",
			Causes: []string{scopeInTokenRequest},
			Next:   "leave scope out of token requests",
			Exit:   ExitFailed,
		},
		{
			Kind:   "revoke/unsupported_token_type",
			What:   "the server cannot revoke this kind of token",
			Causes: []string{badTokenHint},
			Next:   "leave out token_type_hint, or remove the app's access under " + accessPage,
			Exit:   ExitFailed,
		},
		{
			Kind: StillValid,
			What: "not revoked: the server accepted the request, but the refresh token still works",
			Causes: []string{
				"the server answers 200 whether or not it revoked anything",
				"the revocation has not reached all its servers yet",
			},
			Next: "try again, or remove the app's access under " + accessPage,
			Exit: ExitFailed,
		},
		{
			Kind:   NoRevocation,
			What:   "this issuer offers no way to revoke a token",
			Causes: []string{"its discovery document names no revocation_endpoint"},
			Next:   "end the app's access at the server, then run " + removeCommand(profile),
			Exit:   ExitFailed,
		},
		{
			Kind:   OtherOAuthError,
			What:   "the server answered with an error",
			Causes: []string{"the error code is not one this program knows"},
			Next:   askSupport,
			Exit:   ExitFailed,
		},
	}
}
