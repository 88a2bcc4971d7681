package doctor

import (
	"context"
	"strings"

	"planday-connect/flow"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
)

// checkServer checks the connection, discovery, the clock and the keys.
// It reports whether the authorize endpoint is known and worth trying.
func (c *checker) checkServer(ctx context.Context) bool {
	c.requests++
	discovered, reply, err := c.client.Discover(ctx)
	if reply.Status == 0 {
		c.reportResult("connection", err, diagnose.Fail, "")
		return false
	}

	c.reportConnected()
	c.checkDiscovery(ctx, discovered, err)
	c.onCheck(flow.CheckClock(reply.ClockOffset()))
	if c.client.Endpoints.Authorize == "" {
		return false
	}

	c.requests++
	err = c.client.FetchKeys(ctx)
	c.reportResult("keys", err, diagnose.Warn, "the signing keys can be fetched")
	return true
}

func (c *checker) reportConnected() {
	issuer := c.settings.Issuer
	if strings.HasPrefix(issuer, "https:") {
		c.report("connection", diagnose.Pass, issuer+" answers, and its certificate is trusted")
	} else {
		c.report("connection", diagnose.Pass, issuer+" answers, over plain http")
	}
}

// checkDiscovery reports the outcome of discovery, and gives the client the endpoints that a sign-in would use.
func (c *checker) checkDiscovery(ctx context.Context, discovered flow.Endpoints, err error) {
	const passMessage = "the endpoints are published"
	if c.settings.Issuer != planday.Issuer {
		c.client.Endpoints = discovered
		c.reportResult("discovery", err, diagnose.Fail, passMessage)
		return
	}

	// A sign-in at Planday uses built-in endpoints, so trouble with discovery stops nothing.
	_ = c.client.Resolve(ctx) // It sends no request for Planday, and cannot fail.
	if err == nil && discovered != c.client.Endpoints {
		err = diagnose.Newf(diagnose.BadDiscovery, "Planday's endpoints differ from the built-in ones").
			WithLikelyCause("they have moved").
			WithHint("upgrade planday-connect")
	}
	c.reportResult("discovery", err, diagnose.Warn, passMessage)
}
