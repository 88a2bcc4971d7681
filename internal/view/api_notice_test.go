package view

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/apiclient"
)

func TestAPINotice(t *testing.T) {
	notices := map[string]apiclient.Notice{
		"rate limited (429): waiting 3 s, as Retry-After asks": {
			Kind: apiclient.RateLimited, Wait: 3 * time.Second, AskedBy: "Retry-After",
		},
		"the API answered 502 Bad Gateway: waiting 0.5 s (retry 1 of 3)": {
			Kind: apiclient.Outage, Wait: time.Second / 2, Status: 502, Retry: 1,
		},
		"the connection broke: waiting 1 s (retry 2 of 3)": {
			Kind: apiclient.ConnectionBroken, Wait: time.Second, Retry: 2,
		},
		"waiting 9 s to stay within the rate limit": {Kind: apiclient.Pacing, Wait: 9 * time.Second},
		"a limit of 5000 did not work, so pages of 50 rows are requested instead": {
			Kind: apiclient.LimitLowered, ExpectedRows: 5000, ActualRows: 50,
		},
		"the API counts 9 rows but sent 7, though every offset was read": {
			Kind: apiclient.FewerRows, ExpectedRows: 9, ActualRows: 7,
		},
	}
	for want, notice := range notices {
		assert.Equal(t, want, APINotice(notice))
	}
}
