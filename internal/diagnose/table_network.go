package diagnose

// The causes that evidence can prove or rule out.
const (
	offline         = "this machine is offline"
	useProxy        = "this network only lets traffic out through a proxy: set HTTPS_PROXY"
	misspelledHost  = "--issuer or --api-url is misspelled"
	wrongClock      = "this machine's clock is wrong"
	notHTTPS        = "the server at that address does not use https"
	proxyDown       = "the proxy is down, or its address is wrong"
	proxyWantsLogin = "the proxy needs a user name and password"
	proxyBlocks     = "the proxy blocks this host"
	serverDown      = "the server is down"
	wrongAddress    = "the server's address is wrong"
	wifiPage        = "a Wi-Fi sign-in page is in the way"
	wrongServer     = "--issuer or --api-url points to the wrong server"
	addressMoved    = "the address has moved"
)

func networkRows() []Diagnosis {
	return []Diagnosis{
		{
			Kind:   DNS,
			What:   "the server's name could not be looked up",
			Causes: []string{offline, misspelledHost, useProxy},
			Next:   "check your network and the address, then try again",
			Exit:   ExitFailed,
		},
		{
			Kind: TLS,
			What: "the server's certificate was not accepted",
			Causes: []string{
				"a proxy or antivirus intercepts https with its own certificate authority",
				wrongClock,
				notHTTPS,
			},
			Next: "pass your organisation's root certificate with --ca-file, and check the clock",
			Exit: ExitFailed,
		},
		{
			Kind: Proxy,
			What: "the proxy did not pass the request on",
			Causes: []string{
				proxyDown,
				proxyWantsLogin,
				proxyBlocks,
			},
			Next: "correct HTTPS_PROXY, or list the host in NO_PROXY",
			Exit: ExitFailed,
		},
		{
			Kind:   Timeout,
			What:   "the server did not answer in time",
			Causes: []string{"the network or the server is slow", useProxy},
			Next:   "try again; if it keeps happening, run `planday-connect doctor`",
			Exit:   ExitFailed,
		},
		{
			Kind: Unreachable,
			What: "no connection could be made",
			Causes: []string{
				offline,
				serverDown,
				wrongAddress,
				useProxy,
			},
			Next: "check your network and the address, then try again",
			Exit: ExitFailed,
		},
		{
			Kind:   Broken,
			What:   "the connection broke before the reply was complete",
			Causes: []string{"the network dropped, or a proxy or the server closed the connection"},
			Next:   "try again",
			Exit:   ExitFailed,
		},
		{
			Kind:   BadDiscovery,
			What:   "the issuer's discovery document cannot be used",
			Causes: []string{"--issuer is not the base address of an OpenID server"},
			Next:   "set --issuer to the issuer named in the server's /.well-known/openid-configuration",
			Exit:   ExitFailed,
		},
		{
			Kind: HTMLReply,
			What: "a web page came back instead of data",
			Causes: []string{
				"a proxy or firewall answered in the server's place",
				wifiPage,
			},
			Next: "try another network, or ask for the host to be allowed through",
			Exit: ExitFailed,
		},
		{
			Kind:   BadReply,
			What:   "the reply could not be understood",
			Causes: []string{wrongServer, "a proxy cut or changed the reply"},
			Next:   "read the reply with --verbose, or in the wizard's Flow tab",
			Exit:   ExitFailed,
		},
		{
			Kind:   TooLarge,
			What:   "the reply is too large",
			Causes: []string{"the call asks for too much data", wrongServer},
			Next:   "check the address; for the API, ask for less or use --paginate",
			Exit:   ExitFailed,
		},
		{
			Kind:   Redirected,
			What:   "the server redirected the request, and a request with a token never follows a redirect",
			Causes: []string{addressMoved, "a proxy wants you to sign in to it"},
			Next:   "check --issuer, --api-url and the path",
			Exit:   ExitFailed,
		},
		{
			Kind:   ServerError,
			What:   "the server failed",
			Causes: []string{"the server or a proxy is down, perhaps for maintenance"},
			Next:   "try again in a moment",
			Exit:   ExitFailed,
		},
	}
}
