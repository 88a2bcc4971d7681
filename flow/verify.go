package flow

import (
	"context"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/ordered"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// VerifyToken checks who signed a JWT and whom it is for. It leaves expiry to the
// caller, and the audience too if the client has no ID or the token is no id_token.
func (c *Client) VerifyToken(ctx context.Context, jwt token.JWT) diagnose.Checks {
	var checks diagnose.Checks
	c.checkSignature(ctx, jwt, &checks)
	c.checkIssuer(jwt.Claims, &checks)
	if c.ClientID != "" && !jwt.IsAccess() {
		c.checkAudience(jwt.Claims, &checks)
	}
	return checks
}

// verify checks result's id_token (OpenID Connect Core, section 3.1.3.7) and its server's clock.
func (c *Client) verify(ctx context.Context, result *Result, nonce string) {
	var checks diagnose.Checks
	if result.Tokens.ID != "" {
		jwt := token.Decode(result.Tokens.ID)
		c.checkSignature(ctx, jwt, &checks)
		c.checkIssuer(jwt.Claims, &checks)
		c.checkAudience(jwt.Claims, &checks)
		c.checkExpiry(jwt.Claims, result.clock, &checks)
		c.checkSubject(jwt.Claims, &checks)
		checkIssuedAt(jwt.Claims, &checks)
		checkNonce(jwt.Claims, nonce, &checks)
		checks = append(checks, CheckBinding(jwt, result.Tokens.Access))
	}
	checks = append(checks, CheckClock(result.clock.offset, result.clock.known))
	result.Checks = slices.Concat(checks, result.Checks)
}

func (c *Client) checkIssuer(claims ordered.Object, checks *diagnose.Checks) {
	issuer := claims.Get("iss").Text()
	if issuer != c.Endpoints.Issuer {
		checks.Addf("issuer", diagnose.Fail, "issued by %s, not by %s", text.Quote(issuer), c.Endpoints.Issuer)
		return
	}
	checks.Addf("issuer", diagnose.Pass, "issued by %s", c.Endpoints.Issuer)
}

func (c *Client) checkAudience(claims ordered.Object, checks *diagnose.Checks) {
	const id = "audience"
	audience := claims.Get("aud").List()
	party := claims.Get("azp")
	switch {
	case !slices.ContainsFunc(audience, c.isThisApp):
		named := text.Quote(strings.Join(audience, " "))
		checks.Addf(id, diagnose.Fail, "meant for %s, not for this app (%s)", named, c.ClientID)
	case party.Present() && !c.isThisApp(party.Text()):
		checks.Addf(id, diagnose.Fail, "issued to %s (azp), not to this app (%s)", text.Quote(party.Text()), c.ClientID)
	case !party.Present() && slices.ContainsFunc(audience, c.isAnotherApp):
		named := text.Quote(strings.Join(audience, " "))
		checks.Addf(id, diagnose.Warn, "meant for others too (%s), with no azp to say whom it was issued to", named)
	default:
		checks.Addf(id, diagnose.Pass, "meant for this app")
	}
}

func (c *Client) isThisApp(clientID string) bool {
	// A UUID is the same in either case, and the server answers with its own spelling.
	if planday.IsAppID(clientID) {
		return strings.EqualFold(clientID, c.ClientID)
	}
	return clientID == c.ClientID
}

func (c *Client) isAnotherApp(clientID string) bool { return !c.isThisApp(clientID) }

// checkSubject adds a check only on failure. A refresh must not change the user (section 12.2).
func (c *Client) checkSubject(claims ordered.Object, checks *diagnose.Checks) {
	subject := claims.Get("sub").Text()
	switch {
	case subject == "":
		checks.Addf("subject", diagnose.Warn, "the id_token has no sub, so it does not say who signed in")
	case c.Subject != "" && subject != c.Subject:
		checks.Addf("subject", diagnose.Fail, "the id_token's sub is not that of the user who signed in")
	}
}

// checkIssuedAt adds a check only if iat is missing or unreadable.
func checkIssuedAt(claims ordered.Object, checks *diagnose.Checks) {
	if _, readable := claims.Get("iat").Time(); !readable {
		checks.Addf("issued_at", diagnose.Warn, "the id_token has no readable iat, which OpenID Connect requires")
	}
}

// checkExpiry uses the server's clock if it is known. Otherwise a wrong local clock looks the same as an expired
// token, which is too uncertain a reason to fail the sign-in.
func (c *Client) checkExpiry(claims ordered.Object, clock serverClock, checks *diagnose.Checks) {
	const id = "expiry"
	ifExpired := diagnose.Warn
	judge := "this machine's clock, which may be wrong"
	if clock.known {
		ifExpired = diagnose.Fail
		judge = "the server's own clock"
	}

	now := c.Web.Now().Add(clock.offset)
	expires, readable := claims.Get("exp").Time()
	starts, _ := claims.Get("nbf").Time()
	switch {
	case !readable:
		checks.Addf(id, diagnose.Fail, "the id_token has no readable exp")
	case now.Sub(expires) > leeway:
		checks.Addf(id, ifExpired, "the id_token expired %s by %s", text.Relative(expires, now), judge)
	case starts.Sub(now) > leeway:
		checks.Addf(id, diagnose.Warn, "the id_token only becomes valid %s by %s", text.Relative(starts, now), judge)
	default:
		checks.Addf(id, diagnose.Pass, "the id_token was valid when it arrived")
	}
}

func checkNonce(claims ordered.Object, sent string, checks *diagnose.Checks) {
	const id = "nonce"
	got := claims.Get("nonce").Text()
	switch {
	case sent == "":
		checks.Addf(id, diagnose.Skip, "none was sent")
	case got == "":
		checks.AddError(id, diagnose.Fail, diagnose.New(diagnose.NoNonce))
	case !constantTimeEqual(got, sent):
		checks.Addf(id, diagnose.Fail, "it is %s, not the %s that was sent", text.Quote(got), text.Quote(sent))
	default:
		checks.Addf(id, diagnose.Pass, "the id_token answers this sign-in")
	}
}

// CheckBinding checks that an id_token was issued together with this access token.
func CheckBinding(id token.JWT, access string) diagnose.Check {
	check := diagnose.Check{ID: "at_hash"}
	switch {
	case !id.Claims.Get("at_hash").Present():
		check.Status = diagnose.Skip
		check.Message = "the id_token has no at_hash, which is allowed"
	case !id.MatchesAccessToken(access):
		check.Status = diagnose.Fail
		check.Message = "the access token is not the one this id_token was issued with"
	default:
		check.Status = diagnose.Pass
		check.Message = "the access token belongs to this id_token"
	}
	return check
}
