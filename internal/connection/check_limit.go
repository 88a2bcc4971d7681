package connection

import (
	"context"
	"net/http"
	"sync/atomic"
	"time"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
)

// maxFruitlessRetries is how often a refresh is repeated after 429 while no other request gets through either.
const maxFruitlessRetries = 5

// appCheck keeps the checks of one app's connections within its rate limit.
type appCheck struct {
	limiter  *apiclient.Limiter
	admitted atomic.Int64 // The replies that were no 429.
	givenUp  atomic.Bool
}

// retryRateLimits repeats a refresh after 429, which means that nothing was done.
func (a *appCheck) retryRateLimits(refresh func() error) error {
	fruitless := 0
	for {
		admitted := a.admitted.Load()
		err := refresh()
		if !diagnose.Is(err, diagnose.RateLimited) || a.givenUp.Load() {
			return err
		}

		if a.admitted.Load() == admitted {
			fruitless++
		} else {
			fruitless = 0
		}
		if fruitless > maxFruitlessRetries {
			a.givenUp.Store(true)
			return err
		}
	}
}

// awaitTurn waits until a refresh may be sent, and returns the transport to send it with. The wait comes first
// so that it neither holds the profile's lock nor uses up the time allowed for the request.
func (a *appCheck) awaitTurn(ctx context.Context, next http.RoundTripper) (*limitedTransport, error) {
	if a.givenUp.Load() {
		return nil, diagnose.Newf(diagnose.NotTried, "not tried, because the server's rate limit (429) did not lift")
	}
	if err := a.limiter.Wait(ctx); err != nil {
		return nil, err
	}
	return &limitedTransport{next: next, app: a, hasTurn: true}, nil
}

// limitedTransport counts the requests of one refresh, which may ask for the issuer's keys too.
type limitedTransport struct {
	next    http.RoundTripper
	app     *appCheck
	hasTurn bool // The next request has been waited for already.
}

// RoundTrip implements http.RoundTripper.
func (t *limitedTransport) RoundTrip(req *http.Request) (*http.Response, error) {
	if !t.hasTurn {
		if err := t.app.limiter.Wait(req.Context()); err != nil {
			return nil, err
		}
	}
	t.hasTurn = false
	defer t.app.limiter.Done()

	resp, err := t.next.RoundTrip(req)
	if err != nil {
		return nil, err
	}
	if resp.StatusCode != http.StatusTooManyRequests {
		t.app.admitted.Add(1)
	} else if !t.app.limiter.Pause(httpclient.Reply{Header: resp.Header, At: time.Now()}) {
		t.app.givenUp.Store(true)
	}
	return resp, nil
}

func (t *limitedTransport) cancelUnusedTurn() {
	if t.hasTurn {
		t.app.limiter.Cancel()
	}
}
