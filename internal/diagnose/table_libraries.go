package diagnose

// libraryRows are for errors that a partner's OAuth library raises itself. Only inspect meets them.
func libraryRows() []Diagnosis {
	return []Diagnosis{
		{
			Kind: "library/state",
			What: "your app could not match the callback to a sign-in that it had started",
			Causes: []string{
				"the session cookie did not come back: the sign-in began on another host name, such as 127.0.0.1 " +
					"for localhost, or the cookie is SameSite=Strict, or Secure on plain http",
				"the callback was reloaded, or a second sign-in in the same browser replaced the state",
				"the app restarted, or another instance of it got the callback and does not share its sessions",
			},
			Next: "start the sign-in on the redirect URL's own host, and check that the callback carries the cookie",
			Exit: ExitFailed,
		},
		{
			Kind:   "library/no-code",
			What:   "your OAuth library found no code in the callback's address",
			Causes: []string{"it was given the address without its query, or the callback was opened by hand"},
			Next:   "pass the whole address that the browser came back to",
			Exit:   ExitFailed,
		},
		{
			Kind: "library/https",
			What: "your OAuth library refuses an address that is plain http",
			Causes: []string{
				"the redirect URL or the issuer is on http://localhost, as in development",
				"a reverse proxy ends https, so your app takes its own address for http",
			},
			Next: "allow http in development only; behind a proxy, have the app honour X-Forwarded-Proto",
			Exit: ExitFailed,
		},
		{
			Kind:   "library/expired",
			What:   "your OAuth library did not send the call, because the access token has expired",
			Causes: []string{"the library was not set up to refresh, or has no refresh token"},
			Next:   "request offline_access, and give the library the refresh token, the token URL and the App ID",
			Exit:   ExitFailed,
		},
		{
			Kind:   "library/secret",
			What:   "your OAuth library wants a client secret, and a Planday app has none",
			Causes: []string{"the library takes the app for a confidential client unless it is told otherwise"},
			Next:   "set its client authentication method to none",
			Exit:   ExitFailed,
		},
	}
}
