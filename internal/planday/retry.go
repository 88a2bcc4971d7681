package planday

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

const (
	maxRetries      = 5
	defaultReset    = time.Second
	maxResetSeconds = 1e9 // Keeps an absurd header from overflowing a Duration.
)

// sendWithRetries returns the first reply that neither a new token nor waiting can improve on.
func (a API) sendWithRetries(ctx context.Context, req httpclient.Request) (httpclient.Reply, error) {
	accessToken, err := a.Token(ctx, "")
	if err != nil {
		return httpclient.Reply{}, err
	}

	var refreshed bool
	var waited time.Duration
	for retries := 0; ; retries++ {
		reply, err := a.send(ctx, req, accessToken)
		if err != nil {
			return reply, err
		}

		switch {
		case reply.Status == http.StatusUnauthorized && !refreshed:
			newToken, err := a.Token(ctx, accessToken)
			if err != nil {
				return httpclient.Reply{}, err
			}
			if newToken == accessToken {
				return reply, nil
			}
			accessToken = newToken
			refreshed = true

		case reply.Status == http.StatusTooManyRequests && retries < maxRetries:
			wait := rateLimitReset(reply)
			waited += wait
			if waited > a.MaxWait {
				return reply, nil
			}
			a.OnWait(fmt.Sprintf("rate limited (429): waiting %s, as x-ratelimit-reset asks", text.Duration(wait)))
			if err := sleep(ctx, wait); err != nil {
				return reply, err
			}

		default:
			return reply, nil
		}
	}
}

// rateLimitReset returns how long a reply asks the caller to wait.
func rateLimitReset(reply httpclient.Reply) time.Duration {
	for _, header := range []string{"X-Ratelimit-Reset", "Retry-After"} {
		value := strings.TrimSpace(reply.Header.Get(header))
		seconds, err := strconv.ParseFloat(value, 64)
		if err == nil && seconds >= 0 {
			return time.Duration(min(seconds, maxResetSeconds) * float64(time.Second))
		}
	}
	return defaultReset
}

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
