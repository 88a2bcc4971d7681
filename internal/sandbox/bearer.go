package sandbox

import (
	"net/http"
	"strings"
	"time"

	"planday-connect/internal/identityserver"
	"planday-connect/internal/text"
)

// issuedToken is what the sandbox remembers of an access token, beyond its claims.
type issuedToken struct {
	grant       *grant
	expired     bool // By an event, whatever its claims say.
	wasNeedless bool // The token before it would still have done.
	used        bool
}

// caller is the bearer of an access token that the sandbox signed.
type caller struct {
	claims
	token *issuedToken // Nil if it has been forgotten.
}

func (s *Server) rememberAccessToken(g *grant, tokenID string) {
	wasNeedless := g.refreshes.tokenIssued(tokenID, s.now())
	s.accessTokens.put(tokenID, &issuedToken{grant: g, wasNeedless: wasNeedless})
	s.noticed.addGranted(g.scopes)
}

// identify returns the bearer of a token, if the sandbox signed it.
func (s *Server) identify(jwt string) (c caller, isSigned bool) {
	verified, err := s.verify(jwt)
	if err != nil {
		return caller{}, false
	}
	token, _ := s.accessTokens.get(verified.TokenID)
	return caller{claims: verified, token: token}, true
}

// cutScheme returns an Authorization header without its Bearer, which HTTP allows in any letter case.
func cutScheme(header string) (jwt string, hasScheme bool) {
	if scheme, credentials, _ := strings.Cut(header, " "); strings.EqualFold(scheme, "Bearer") {
		return credentials, true
	}
	return header, false
}

// bearsIDToken goes by client_id, which only an access token has.
func (c caller) bearsIDToken() bool { return c.ClientID == "" }

// authenticate returns who is calling, or else why the request has no live access token of the app named.
func (s *Server) authenticate(w *response, r *http.Request) (c caller, problem string) {
	header := r.Header.Get("Authorization")
	jwt, _ := cutScheme(header)
	c, isSigned := s.identify(jwt)
	if !isSigned {
		return c, s.whyNoToken(header)
	}

	clientID := r.Header.Get("X-ClientId")
	if clientID == "" {
		s.noticed.add(w, missingClientID, "an API call had no X-ClientId header; send the App ID in it with every call")
	}
	if c.bearsIDToken() {
		s.noticed.add(w, idTokenAsBearer, "an API call had the id_token as its bearer token; send the access_token")
	}

	problem = s.callerProblem(c, clientID)
	if problem != "" && c.token != nil {
		c.token.grant.refreshes = refreshHabit{} // A 401 is cause to refresh.
	}
	return c, problem
}

// noteMissingScheme marks a call that was let through only because release 0.1.0 took a bare token.
func noteMissingScheme(w *response, r *http.Request) {
	for _, mistake := range identityserver.CheckBearer(r.Header.Get("Authorization")) {
		w.addNote(mistake.Reason)
	}
}

func (s *Server) callerProblem(c caller, clientID string) string {
	overdue := s.now().Sub(time.Unix(c.Expires, 0))
	isRemembered := c.token != nil

	switch {
	case c.bearsIDToken():
		return "the bearer token is the id_token, not the access token"
	case clientID == "":
		return "the X-ClientId header is missing"
	case !strings.EqualFold(clientID, c.ClientID): // It is a UUID, which has no letter case.
		return "X-ClientId is not the App ID that the access token was issued to"
	case overdue >= 0:
		return "the access token expired " + text.Duration(overdue) + " ago"
	case isRemembered && c.token.grant.adminDeactivated:
		return deactivatedReason
	case isRemembered && c.token.expired:
		return "the access token expired with the expire-tokens event"
	case !isRemembered && c.IssuedAt <= s.tokensEndedAt.Unix():
		return "the access token is from before an event that ended access tokens"
	default:
		return ""
	}
}

// whyNoToken says why an Authorization header holds nothing that the sandbox signed.
func (s *Server) whyNoToken(header string) string {
	scheme, credentials, _ := strings.Cut(header, " ")
	_, isRefreshToken := s.refreshTokens.get(credentials)

	switch {
	case header == "":
		return "the Authorization header is missing"
	case !strings.EqualFold(scheme, "Bearer"):
		return `the Authorization header does not start with "Bearer "`
	case credentials == "":
		return "the Authorization header has no token after Bearer"
	case strings.HasPrefix(credentials, "Bearer "):
		return "the Authorization header says Bearer twice"
	case isRefreshToken:
		return "the bearer token is the refresh token, not the access token"
	case strings.Count(credentials, ".") != 2:
		return "the bearer token is not an access token, which is a JWT of three parts"
	default:
		return "the bearer token was not signed by this run of the sandbox, or has been changed or cut short"
	}
}
