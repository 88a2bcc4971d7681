package apiclient

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
)

const (
	maxRateLimitRetries = 5
	maxOutageRetries    = 3
)

var outageStatuses = []int{http.StatusBadGateway, http.StatusServiceUnavailable, http.StatusGatewayTimeout}

// sendWithRetries returns the first outcome that neither a new token nor waiting can improve on.
func (c Client) sendWithRetries(ctx context.Context, req httpclient.Request) (httpclient.Reply, error) {
	accessToken, err := c.Token(ctx, "")
	if err != nil {
		return httpclient.Reply{}, err
	}

	var refreshed bool
	retries := retryBudget{firstPause: c.RetryPause, timeLeft: c.MaxWait}
	for {
		reply, err := c.send(ctx, req, accessToken)
		if reply.Status == http.StatusUnauthorized && !refreshed {
			newToken, err := c.Token(ctx, accessToken)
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

		pause, notice := retries.next(req.Method, reply, err)
		if notice == "" {
			return reply, err
		}
		c.Notify(notice)
		if err := sleep(ctx, pause); err != nil {
			return httpclient.Reply{}, err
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

// next returns how long to pause before another try, and why. The notice is empty if there is to be none.
func (b *retryBudget) next(method string, reply httpclient.Reply, err error) (pause time.Duration, notice string) {
	mayRetryOutage := isRead(method) && b.firstPause > 0 && b.outages < maxOutageRetries

	var w wait
	switch {
	case reply.Status == http.StatusTooManyRequests && b.rateLimits < maxRateLimitRetries:
		b.rateLimits++
		w = rateLimitWait(reply)
		notice = "rate limited (429): " + w.String()
	case mayRetryOutage && diagnose.Is(err, diagnose.Broken):
		w = b.outageWait(reply)
		notice = fmt.Sprintf("the connection broke: %s (retry %d of %d)", w, b.outages, maxOutageRetries)
	case mayRetryOutage && slices.Contains(outageStatuses, reply.Status):
		w = b.outageWait(reply)
		notice = fmt.Sprintf("the API answered %s: %s (retry %d of %d)",
			httpclient.StatusLine(reply.Status), w, b.outages, maxOutageRetries)
	}

	if w.length > b.timeLeft {
		return 0, ""
	}
	b.timeLeft -= w.length
	return w.length, notice
}

// outageWait counts a retry. Its pause doubles each time, unless the reply names one.
func (b *retryBudget) outageWait(reply httpclient.Reply) wait {
	backoff := wait{length: b.firstPause << b.outages}
	b.outages++
	if asked, ok := askedWait(reply, retryAfterHeader); ok {
		return asked
	}
	return backoff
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
