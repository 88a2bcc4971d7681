package flow

import (
	"context"
	"time"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// maxPortalWait is how long to wait out a rate limit on the Portal API. It is short because saving comes next.
const maxPortalWait = 5 * time.Second

// fetchPortal asks the API whose portal this is. A failure is only a warning.
func (c *Client) fetchPortal(ctx context.Context, result *Result, notify func(notice string)) {
	rateLimited := false
	api := apiclient.Client{
		Web:      c.Web,
		BaseURL:  c.APIURL,
		ClientID: c.ClientID,
		Token:    func(context.Context, string) (string, error) { return result.Tokens.Access, nil },
		MaxWait:  maxPortalWait,
		Notify: func(notice apiclient.Notice) { // With no RetryPause, only a 429 causes one.
			rateLimited = true
			notify("rate limited (429): waiting " + text.Duration(notice.Wait))
		},
	}
	portal, err := api.Portal(ctx)
	if err != nil {
		result.Checks.Addf("portal", diagnose.Warn,
			"the Portal API did not name the company, but the tokens are kept: %s", diagnose.From(err))
		return
	}

	result.Portal = portal
	result.Checks.Addf("portal", diagnose.Pass, "the API accepts the token, for %s", portal)
	if rateLimited {
		limit := diagnose.Newf(diagnose.RateLimited, "the API answered 429 before it accepted the call")
		result.Checks.AddError("rate_limit", diagnose.Warn, limit)
	}
}
