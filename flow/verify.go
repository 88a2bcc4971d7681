package flow

import (
	"context"
	"crypto"
	"encoding/base64"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// leeway is the difference between clocks that goes without remark.
const leeway = 2 * time.Minute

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
		checkExpiry(jwt.Claims, c.Web.Now().Add(result.offset), result.timed, &checks)
		checkNonce(jwt.Claims, nonce, &checks)
		checks = append(checks, CheckBinding(jwt, result.Tokens.Access))
	}
	result.Checks = slices.Concat(checks, diagnose.Checks{CheckClock(result.offset, result.timed)}, result.Checks)
}

func (c *Client) checkIssuer(claims token.Object, checks *diagnose.Checks) {
	if got := claims.Get("iss").Text(); got != c.Endpoints.Issuer {
		checks.Addf("issuer", diagnose.Fail, "issued by %s, not by %s", text.Quote(got), c.Endpoints.Issuer)
		return
	}
	checks.Addf("issuer", diagnose.Pass, "issued by %s", c.Endpoints.Issuer)
}

func (c *Client) checkAudience(claims token.Object, checks *diagnose.Checks) {
	// A UUID is the same in either case, and the server answers with its own spelling.
	ours := func(id string) bool {
		return id == c.ClientID || planday.IsAppID(id) && strings.EqualFold(id, c.ClientID)
	}
	audience, party := claims.Get("aud").List(), claims.Get("azp")
	switch {
	case !slices.ContainsFunc(audience, ours):
		checks.Addf("audience", diagnose.Fail, "meant for %s, not for this app (%s)", text.Quote(strings.Join(audience, " ")), c.ClientID)
	case party.Present() && !ours(party.Text()):
		checks.Addf("audience", diagnose.Fail, "issued to %s (azp), not to this app (%s)", text.Quote(party.Text()), c.ClientID)
	default:
		checks.Addf("audience", diagnose.Pass, "meant for this app")
	}
}

// checkExpiry judges by the server's clock if it is known. If not, a wrong local
// clock looks the same as an old token, and that is not worth a spent code.
func checkExpiry(claims token.Object, now time.Time, serverTime bool, checks *diagnose.Checks) {
	status, clock := diagnose.Warn, "this machine's clock, which may be wrong"
	if serverTime {
		status, clock = diagnose.Fail, "the server's own clock"
	}
	expires, ok := claims.Get("exp").Time()
	starts, _ := claims.Get("nbf").Time()
	switch {
	case !ok:
		checks.Addf("expiry", diagnose.Fail, "the id_token has no readable exp")
	case now.Sub(expires) > leeway:
		checks.Addf("expiry", status, "the id_token expired %s by %s", text.Relative(expires, now), clock)
	case starts.Sub(now) > leeway:
		checks.Addf("expiry", diagnose.Warn, "the id_token only becomes valid %s by %s", text.Relative(starts, now), clock)
	default:
		checks.Addf("expiry", diagnose.Pass, "the id_token was valid when it arrived")
	}
}

func checkNonce(claims token.Object, sent string, checks *diagnose.Checks) {
	switch got := claims.Get("nonce").Text(); {
	case sent == "":
		checks.Addf("nonce", diagnose.Skip, "none was sent")
	case got == "":
		checks.AddError("nonce", diagnose.Fail, diagnose.New(diagnose.NoNonce))
	case !equal(got, sent):
		checks.Addf("nonce", diagnose.Fail, "it is %s, not the %s that was sent", text.Quote(got), text.Quote(sent))
	default:
		checks.Addf("nonce", diagnose.Pass, "the id_token answers this sign-in")
	}
}

// CheckBinding checks that an id_token was issued together with this access token.
func CheckBinding(id token.JWT, access string) diagnose.Check {
	claimed := id.Claims.Get("at_hash")
	if !claimed.Present() {
		return diagnose.Check{ID: "at_hash", Status: diagnose.Skip, Message: "the id_token has none, which is allowed"}
	}
	kind := crypto.SHA256
	switch alg := id.Header.Get("alg").Text(); {
	case strings.HasSuffix(alg, "384"):
		kind = crypto.SHA384
	case strings.HasSuffix(alg, "512"), alg == "EdDSA":
		kind = crypto.SHA512
	}
	hash := kind.New()
	hash.Write([]byte(access))
	if !equal(claimed.Text(), base64.RawURLEncoding.EncodeToString(hash.Sum(nil)[:kind.Size()/2])) {
		return diagnose.Check{ID: "at_hash", Status: diagnose.Fail, Message: "the access token is not the one this id_token was issued with"}
	}
	return diagnose.Check{ID: "at_hash", Status: diagnose.Pass, Message: "the access token belongs to this id_token"}
}

// CheckClock judges the server's lead over this machine's clock, if it is known.
func CheckClock(offset time.Duration, known bool) diagnose.Check {
	direction := "behind"
	switch {
	case !known:
		return diagnose.Check{ID: "clock", Status: diagnose.Skip, Message: "the server did not tell its time"}
	case offset.Abs() <= leeway:
		return diagnose.Check{ID: "clock", Status: diagnose.Pass, Message: "this machine's clock agrees with the server's"}
	case offset < 0:
		direction = "ahead of"
	}
	return diagnose.CheckOf("clock", diagnose.Warn, diagnose.Newf(diagnose.ClockSkew,
		"this machine's clock is %s %s the server's", text.Duration(offset.Round(time.Minute)), direction))
}
