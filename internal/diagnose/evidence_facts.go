package diagnose

// Fact is something that was seen where a failure happened. What it proves or rules out is decided here.
type Fact int

// The facts.
const (
	// About an OAuth request and its reply.
	OwnRequest           Fact = iota + 1 // This program built it.
	SoundAuthorize                       // The authorize request is whole, and breaks no rule.
	AuthorizeAccepted                    // The server answered the same request with its sign-in page.
	SoundForm                            // It was posted as a form, with client_id and with no Basic header or secret.
	SoundGrant                           // It has a known grant_type, and the parameters that go with it.
	SameRedirect                         // An exchange repeats the authorize request's redirect_uri.
	SoundPKCE                            // Its verifier fits the challenge, or neither was sent.
	IssuedToThisApp                      // Its code or refresh token is exactly one that this app was given.
	LocalIssuer                          // The issuer is on this machine.
	ScopeInRefreshReply                  // A reply, perhaps to a refresh, lists the scope of a token that it lacks.
	ScopeInExchangeReply                 // The reply to an exchange does, though it must bring that token.
	OpenIDNotGranted                     // The reply lists its scopes, and openid is not among them.

	// About a call to the API.
	SentAccessToken  // The bearer is an access token.
	SentLiveToken    // It had not expired.
	SentExpiredToken // It had.
	ExpiredByNow     // It has now, and the time of the call is not known.
	SentNoToken      // There is no Authorization header.
	SentNoJWT        // The bearer has no readable parts.
	SameClientID     // X-ClientId names the token's app.
	OtherClientID    // X-ClientId names another.
	JustRefreshed    // A refresh worked between two refusals.
	CustomAddress    // The issuer or the API is not Planday's, so the two may not belong together.
	ReplyIsData      // The reply that was too large is the API's answer to the call.

	// About the network and this machine.
	PlandaysHost        // The server's name is one that Planday publishes.
	LocalHost           // The server is on this machine.
	ThroughProxy        // The request went to a proxy.
	ProxyUnreached      // No connection to the proxy could be made.
	ProxyNotHTTPS       // Its address has https://, and it does not speak TLS.
	ProxyHadLogin       // It answered 407 to a user name and password.
	ProxyUnescaped      // The user name or password in its address has a character that ends them.
	ProxyMalformed      // Its address cannot be read for another reason.
	UnknownAuthority    // No trusted authority signed the server's certificate.
	CertificateExpired  // By this machine's clock, the certificate has expired or is not valid yet.
	CertificateForOther // The certificate is for another name.
	NotTLS              // The server answered with something other than TLS.
	HandshakeRefused    // The server ended the TLS handshake itself.
	KeyringAnswered     // The keyring failed at once, and did not wait on a prompt.
	WasLink             // The profile was a link.

	endOfFacts // It stays last, so that a test can go through them all.
)

const refreshAndRepeat = "get a new access token with the refresh token, and repeat the call"

func judgeFact(fact Fact, profile string) verdict {
	switch fact {
	case OwnRequest:
		return rulesOut(scopesJoinedWrongly, scopeNeedsOpenID, badChallenge, wrongResponseType, noResponseType,
			badResponseMode, clientIDNotInForm, badBasicHeader, notAForm, noRedirectSent, otherGrantType, noGrantType,
			noTokenSent, scopeInTokenRequest, badTokenHint, redirectDiffers, redirectDiffersOnOldServer)
	case SoundAuthorize:
		return rulesOut(longScope, misspelledScope, scopesJoinedWrongly, scopeNeedsOpenID, badChallenge,
			wrongResponseType, noResponseType, badResponseMode)
	case AuthorizeAccepted:
		return verdict{
			ruledOut: []string{wrongRedirect, wrongApp, wrongScope},
			next:     "try again, and paste the address that the browser ends on if that page does not load",
		}
	case SoundForm:
		return rulesOut(clientIDNotInForm, badBasicHeader, notAForm)
	case SoundGrant:
		return rulesOut(noRedirectSent, otherGrantType, noTokenSent)
	case SameRedirect:
		return rulesOut(redirectDiffers, redirectDiffersOnOldServer)
	case SoundPKCE:
		return rulesOut(wrongVerifier)
	case IssuedToThisApp:
		return rulesOut(otherAppsCode, otherAppsToken, notARefreshToken)
	case LocalIssuer:
		return verdict{unlikely: []string{"the sandbox was restarted, and has forgotten its tokens"}}
	case ScopeInRefreshReply:
		return suspectsOnly("keep using the token that you have",
			"this is the reply to a refresh, which need not repeat it")
	case ScopeInExchangeReply:
		return suspectsOnly(askSupport, "the server granted the scope that brings this token, and still left it out")
	case OpenIDNotGranted:
		return proves("the openid scope was not granted")

	case SentAccessToken:
		return rulesOut(notAnAccessToken)
	case SentLiveToken:
		return rulesOut(accessTokenExpired)
	case SentExpiredToken:
		return verdict{proven: accessTokenExpired, next: refreshAndRepeat}
	case ExpiredByNow:
		return verdict{likely: []string{accessTokenExpired}, next: refreshAndRepeat}
	case SentNoToken:
		return rulesOut(adminInactive, accessTokenExpired, notAnAccessToken, wrongClientID)
	case SentNoJWT:
		return suspectsOnly("trade the refresh token for an access token at /connect/token, and send that",
			"the bearer is no JWT, unlike an access token, so it may be the refresh token")
	case SameClientID:
		return rulesOut(wrongClientID)
	case OtherClientID:
		return verdict{proven: otherClientID, next: "send the App ID that the token was issued to"}
	case JustRefreshed:
		return verdict{
			ruledOut: []string{adminInactive, accessTokenExpired},
			unlikely: []string{"the administrator who authorized has lost access, though a refresh has just worked"},
		}
	case CustomAddress:
		return verdict{
			likely: []string{"the API's address does not belong to the issuer, so it does not know this token"},
			next:   "check that --api-url and --issuer are of the same server; if so, " + signInAgain(profile),
		}
	case ReplyIsData:
		return verdict{
			proven: "the call asks for more data than one reply may hold",
			next:   "ask for less, with a lower limit and --paginate or with fewer days",
		}

	case PlandaysHost:
		return rulesOut(misspelledHost, wrongAddress)
	case LocalHost:
		return rulesOut(offline, useProxy)
	case ThroughProxy:
		return verdict{ruledOut: []string{useProxy}, unlikely: []string{"the proxy in HTTPS_PROXY is slow"}}
	case ProxyUnreached:
		return proves(proxyDown)
	case ProxyNotHTTPS:
		return verdict{
			proven: "the proxy's address starts with https://, but the proxy speaks plain http",
			next:   "start it with http://; requests through the proxy are still encrypted",
		}
	case ProxyHadLogin:
		return verdict{
			proven: "the proxy did not accept the user name and password in HTTPS_PROXY",
			next:   "correct them; if the proxy takes only NTLM or Kerberos, go through a local relay",
		}
	case ProxyUnescaped:
		return verdict{
			proven: "its user name or password has a character that means something else in an address",
			next:   "percent-encode every symbol in those two, as in %23 for #, %2F for /, %25 for % and %5C for \\",
		}
	case ProxyMalformed:
		return verdict{
			proven: "it has quotes or spaces, an unknown scheme, or a host or port that cannot be read",
			next:   "write it as http://HOST:PORT or http://USER:PASSWORD@HOST:PORT, or unset it",
		}
	case UnknownAuthority:
		return verdict{
			proven: "this machine does not trust the certificate's authority, as when a proxy or antivirus " +
				"intercepts https",
			next: "pass your organisation's root certificate with --ca-file",
		}
	case CertificateExpired:
		return suspectsOnly("check this machine's date and time", wrongClock, "the server's certificate has expired")
	case CertificateForOther:
		return verdict{
			proven: "the certificate is for another name: the address is wrong, or a Wi-Fi sign-in page is in the way",
			next:   "check --issuer and --api-url, and see in a browser whether the network wants a sign-in",
		}
	case NotTLS:
		return verdict{
			proven: notHTTPS,
			next:   "check the port in --issuer and --api-url, or write http:// for a server on this machine",
		}
	case HandshakeRefused:
		return verdict{
			proven: "the server or a proxy refused the handshake: it wants a client certificate or another TLS version",
			next:   "check the address, and try from another network",
		}
	case KeyringAnswered:
		return verdict{likely: []string{noDesktop}}
	case WasLink:
		return proves(profileWasLink)
	case endOfFacts:
	}
	return verdict{}
}
