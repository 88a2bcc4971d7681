package diagnose

func checkRows(profile string) []Diagnosis {
	return []Diagnosis{
		{
			Kind: Untrusted,
			What: "a security check on the id_token failed",
			Causes: []string{
				"the token is from another server, app or attempt",
				"something between you and the server changed the reply",
			},
			Next: "do not use these tokens; check --issuer, --client-id and any proxy, then sign in again",
			Exit: ExitSecurity,
		},
		{
			Kind:   NoKeys,
			What:   "the signature was not checked, because the server's keys could not be fetched",
			Causes: []string{"the server is briefly down, or a firewall blocks its jwks_uri"},
			Next:   "run `planday-connect doctor`",
			Exit:   ExitOK,
		},
		{
			Kind:   NoNonce,
			What:   "a nonce was sent, but the id_token has none",
			Causes: []string{"the server ignores the nonce"},
			Next:   "sign in with --minimal, which sends none",
			Exit:   ExitSecurity,
		},
		{
			Kind:   ClockSkew,
			What:   "this machine's clock differs from the server's",
			Causes: []string{"the clock or the time zone was set by hand"},
			Next:   "turn on automatic time; other software here may reject valid tokens",
			Exit:   ExitOK,
		},
		{
			Kind:   NoRefreshToken,
			What:   "no refresh token came, so the connection ends when the access token expires",
			Causes: []string{"offline_access was not requested or not granted"},
			Next:   "sign in again with offline_access requested and approved",
			Exit:   ExitOK,
		},
		{
			Kind:   NoIDToken,
			What:   "no id_token came, so nothing says who signed in",
			Causes: []string{"the openid scope was not granted, or this is the reply to a refresh"},
			Next:   "request the openid scope",
			Exit:   ExitOK,
		},
		{
			Kind:   FewerScopes,
			What:   "fewer scopes were granted than requested",
			Causes: []string{"some scopes were unticked on the consent page"},
			Next:   "sign in again and approve them, or expect 403 from those APIs",
			Exit:   ExitOK,
		},
		{
			Kind:   Rotation,
			What:   "the server replaced the refresh token",
			Causes: []string{"the server rotates refresh tokens, so copies of the old one stop working"},
			Next: "give other systems the new one from " + Command("env", profile) +
				", and refresh in one place only",
			Exit: ExitOK,
		},
	}
}
