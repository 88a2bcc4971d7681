package apiclient

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/token"
)

const (
	maxRateLimitRetries = 5
	// MaxOutageRetries is how often a read is repeated after an outage or a broken connection.
	MaxOutageRetries = 3
)

var outageStatuses = []int{http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout}

// sendWithRetries returns the first outcome that neither a new token nor waiting can improve on.
func (c Client) sendWithRetries(ctx context.Context, req httpclient.Request) (httpclient.Reply, error) {
	retries := &retryBudget{firstPause: c.RetryPause, timeLeft: c.MaxWait}
	accessToken, err := c.awaitToken(ctx, "", retries)
	if err != nil {
		return httpclient.Reply{}, err
	}

	var refreshed bool
	for {
		reply, err := c.send(ctx, req, accessToken)
		if reply.Status == http.StatusUnauthorized && refreshed {
			return reply, c.callError(req.Method, req.URL, reply).With(refreshFacts(c.BaseURL, accessToken)...)
		}
		if reply.Status == http.StatusUnauthorized {
			newToken, err := c.awaitToken(ctx, accessToken, retries)
			if err != nil {
				return httpclient.Reply{}, err
			}
			if newToken == accessToken {
				return reply, nil
			}
			accessToken = newToken
			refreshed = true
			continue
		}

		notice, ok := retries.after(req.Method, reply, err)
		if !ok {
			return reply, err
		}
		c.Notify(notice)
		if err := sleep(ctx, notice.Wait); err != nil {
			return httpclient.Reply{}, err
		}
	}
}

// refreshFacts are what is known when the API refuses a token that has just been issued.
func refreshFacts(apiURL, accessToken string) []diagnose.Fact {
	issuer := token.Decode(accessToken).Claims.Get("iss").Text()
	if apiURL == planday.APIURL && strings.TrimSuffix(issuer, "/") == planday.Issuer {
		return []diagnose.Fact{diagnose.JustRefreshed}
	}
	return []diagnose.Fact{diagnose.CustomAddress, diagnose.JustRefreshed}
}

// awaitToken returns an access token other than rejected, and waits out a 429 from the token endpoint.
func (c Client) awaitToken(ctx context.Context, rejected string, retries *retryBudget) (string, error) {
	for {
		accessToken, err := c.Token(ctx, rejected)
		limited, ok := errors.AsType[rateLimitError](err)
		if !ok {
			return accessToken, err
		}

		notice, ok := retries.afterRateLimit(limited.wait)
		if !ok {
			return "", err
		}
		c.Notify(notice)
		if err := sleep(ctx, notice.Wait); err != nil {
			return "", err
		}
	}
}

// retryBudget bounds the repeats of one call.
type retryBudget struct {
	firstPause time.Duration
	timeLeft   time.Duration
	rateLimits int
	outages    int
}

// after returns the wait before another try, or false if there is to be none.
func (b *retryBudget) after(method string, reply httpclient.Reply, err error) (Notice, bool) {
	switch {
	case reply.Status == http.StatusTooManyRequests:
		return b.afterRateLimit(rateLimitWait(reply))
	case isRead(method) && diagnose.Is(err, diagnose.Broken):
		return b.afterOutage(ConnectionBroken, reply)
	case isRead(method) && slices.Contains(outageStatuses, reply.Status):
		return b.afterOutage(Outage, reply)
	default:
		return Notice{}, false
	}
}

func (b *retryBudget) afterRateLimit(w wait) (Notice, bool) {
	b.rateLimits++
	b.timeLeft -= w.length
	notice := Notice{Kind: RateLimited, Wait: w.length, AskedBy: w.header}
	return notice, b.rateLimits <= maxRateLimitRetries && b.timeLeft >= 0
}

// afterOutage doubles the pause each time, unless the reply names one.
func (b *retryBudget) afterOutage(kind NoticeKind, reply httpclient.Reply) (Notice, bool) {
	w, isAsked := askedWait(reply, retryAfterHeader)
	if !isAsked {
		w = wait{length: b.firstPause << b.outages}
	}
	b.outages++
	b.timeLeft -= w.length
	notice := Notice{Kind: kind, Wait: w.length, AskedBy: w.header, Status: reply.Status, Retry: b.outages}
	return notice, b.firstPause > 0 && b.outages <= MaxOutageRetries && b.timeLeft >= 0
}

func isRead(method string) bool { return method == http.MethodGet || method == http.MethodHead }

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
