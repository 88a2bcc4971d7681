package flow

import (
	"context"
	"net/http"
	"net/url"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/ordered"
	"planday-connect/internal/planday"
	"planday-connect/internal/protocol"
	"planday-connect/internal/text"
	"planday-connect/internal/token"
)

// grace is how long a token request waits for its reply after its context has ended. The server
// may already have spent the code or replaced the refresh token, and only the reply holds the new one.
const grace = 1500 * time.Millisecond

// Result is what a token request granted, and how far it can be trusted.
type Result struct {
	Tokens    token.Set
	Requested []string
	Portal    *planday.Portal // Nil if the Portal API did not say.
	Checks    diagnose.Checks

	clock serverClock
}

// formRequest returns a post of form, in this app's name.
func (c *Client) formRequest(step protocol.Step, address string, form url.Values) httpclient.Request {
	form.Set("client_id", c.ClientID)
	return httpclient.Post(step, address, form)
}

// send makes a request once and returns the reply's fields, or explains why there are none.
// Every field is read leniently, because by now a code or a rotating token is spent.
func (c *Client) send(
	ctx context.Context, stage diagnose.Stage, req httpclient.Request,
) (ordered.Object, httpclient.Reply, error) {
	reply, err := c.Web.Do(ctx, req)
	if err != nil {
		return nil, reply, err
	}
	fields, _ := token.ParseReply(string(reply.Body))
	// A server error does not mean that the token was refused, whatever its body says.
	outage := reply.Status >= http.StatusInternalServerError || reply.Status == http.StatusTooManyRequests
	if fields.Get("error").Present() && !outage {
		return nil, reply, c.oauthError(stage, fields)
	}
	if !reply.OK() || reply.IsHTML() {
		return nil, reply, reply.Unexpected("the server", c.redact)
	}
	return fields, reply, nil
}

// requestTokens posts a grant to the token endpoint and reads its reply.
// Keep is given a refresh token other than the one that was sent, before anything else is done with the reply.
func (c *Client) requestTokens(
	ctx context.Context, stage diagnose.Stage, req httpclient.Request, keep func(refreshToken string),
) (*Result, httpclient.Reply, error) {
	sentToken := ordered.ParseForm(string(req.Body)).Get("refresh_token").Text()
	req.Grace = grace
	req.OnReply = func(reply httpclient.Reply) {
		refreshToken := refreshTokenIn(reply)
		if refreshToken == "" || refreshToken == sentToken {
			return
		}
		if c.OnRefreshToken != nil {
			c.OnRefreshToken(refreshToken)
		}
		keep(refreshToken)
	}

	fields, reply, err := c.send(ctx, stage, req)
	if err != nil {
		return nil, reply, err
	}
	result, err := c.readTokens(fields, reply)
	return result, reply, err
}

// refreshTokenIn finds the refresh token even in a truncated reply. It ignores error replies and values that are not
// strings, because these would overwrite a token that works.
func refreshTokenIn(reply httpclient.Reply) string {
	fields, _ := token.ParseReply(string(reply.Body))
	field := fields.Get("refresh_token")
	if !reply.OK() || fields.Has("error") || !field.IsString() || strings.TrimSpace(field.Text()) == "" {
		return ""
	}
	return field.Text()
}

func (c *Client) readTokens(fields ordered.Object, reply httpclient.Reply) (*Result, error) {
	result := &Result{
		Tokens: token.Set{
			Access:  fields.Get("access_token").Text(),
			Refresh: refreshTokenIn(reply),
			ID:      fields.Get("id_token").Text(),
			Scopes:  fields.Get("scope").Words(),
		},
		clock: clockOf(reply),
	}
	if result.Tokens.Access == "" {
		return nil, diagnose.Newf(diagnose.BadReply,
			"the server answered %s with no access_token", httpclient.StatusLine(reply.Status))
	}
	if !text.IsVisibleASCII(result.Tokens.Access) {
		return nil, diagnose.Newf(diagnose.BadReply,
			"the access_token holds characters that cannot go into a header")
	}

	claims := token.Decode(result.Tokens.Access).Claims
	if len(result.Tokens.Scopes) == 0 {
		result.Tokens.Scopes = claims.Get("scope").Words()
	}
	tokenType := fields.Get("token_type").Text()
	if tokenType != "" && !strings.EqualFold(tokenType, "Bearer") {
		result.Checks.Addf("token_type", diagnose.Warn,
			"the token's type is %s, but it will be sent as Bearer", text.Quote(c.redact(tokenType)))
	}
	result.Tokens.Lifetime = result.readLifetime(fields, claims, reply.At)
	result.Tokens.ExpiresAt = reply.At.Add(result.Tokens.Lifetime).UTC().Truncate(time.Second)
	return result, nil
}

// readLifetime returns how long the access token lives from now, and warns if expires_in does not say.
func (r *Result) readLifetime(fields, claims ordered.Object, now time.Time) time.Duration {
	const century = 100 * 365 * 24 * 3600 // In seconds. Much more would overflow a Duration.
	seconds, isStated := fields.Get("expires_in").Seconds()
	stated := time.Duration(min(max(seconds, 0), century)) * time.Second
	expires, hasExp := claims.Get("exp").Time()
	untilExp := expires.Sub(now.Add(r.clock.offset))
	// Without the server's time, exp would be judged by a clock that may be wrong.
	endsSooner := hasExp && r.clock.known && untilExp > 0 && untilExp < stated-leeway

	switch {
	case endsSooner:
		r.Checks.Addf("expires_in", diagnose.Warn,
			"the access token's own exp is earlier than expires_in says, so exp is used")
		return untilExp
	case isStated:
		return stated
	case hasExp:
		r.Checks.Addf("expires_in", diagnose.Warn, "the reply has no expires_in, so the access token's own exp is used")
		return untilExp
	default:
		r.Checks.Addf("expires_in", diagnose.Warn, "the reply has no expires_in, so one hour is assumed")
		return time.Hour
	}
}
