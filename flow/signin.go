package flow

import (
	"context"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

// Stage is a step of the sign-in sequence.
type Stage int

// The stages, in order.
const (
	Waiting Stage = iota
	Exchanging
	Verifying
	Naming
	Saving
)

// Event reports that a stage has begun or, if it has a note, that something happened during it.
type Event struct {
	Stage Stage
	Note  string
}

// Run is the sign-in sequence. Keep is given a result that can be trusted, and its
// error is Run's. The browser's page is written last, so that it tells the real outcome.
//
// If a security check fails, the result is returned for display, along with the error.
func (a *Attempt) Run(ctx context.Context, report func(Event), keep func(*Result) error) (result *Result, err error) {
	defer func() { a.finish(result, err) }()
	if result, err = a.redeem(ctx, report); err != nil {
		return nil, err
	}
	// The code is spent. From here on ctrl+c cuts requests short but the tokens are still kept.
	report(Event{Stage: Verifying})
	<-a.keysFetched
	a.client.verify(ctx, result, a.request.nonce)
	checkGrant(result)
	if err := result.Checks.Err(); err != nil {
		return result, err
	}
	report(Event{Stage: Naming})
	a.client.namePortal(ctx, result, func(note string) { report(Event{Naming, note}) })
	report(Event{Stage: Saving})
	return result, keep(result)
}

// redeem waits for an answer and exchanges its code.
func (a *Attempt) redeem(ctx context.Context, report func(Event)) (*Result, error) {
	// A timer stands still while a laptop sleeps, so the wall clock is polled as well.
	poll := time.NewTicker(min(time.Second, max(a.Deadline.Sub(a.Started), time.Millisecond)))
	defer poll.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-poll.C:
			if !a.client.Web.Now().Before(a.Deadline) {
				return nil, diagnose.Newf(diagnose.NoAnswer, "timed out: no answer came back from the browser in %s", text.Duration(a.Deadline.Sub(a.Started)))
			}
		case note := <-a.notes:
			report(Event{Waiting, note})
		case got := <-a.answers:
			if got.refusal != nil {
				return nil, got.refusal
			}
			report(Event{Stage: Exchanging})
			result, err := a.exchange(ctx, got)
			if !got.bare || !diagnose.Is(err, diagnose.CodeRefused) {
				return result, err
			}
			report(Event{Waiting, "the server did not accept that paste as a code (invalid_grant); paste the whole address"})
		}
	}
}

// checkGrant warns of whatever was asked for and did not come.
func checkGrant(result *Result) {
	if result.Tokens.ID == "" {
		result.Checks.AddError("id_token", diagnose.Warn, diagnose.New(diagnose.NoIDToken))
	}
	if result.Tokens.Refresh == "" {
		result.Checks.AddError("refresh_token", diagnose.Warn, diagnose.New(diagnose.NoRefreshToken))
	} else {
		result.Checks.Addf("refresh_token", diagnose.Pass, "one came, so the connection lasts")
	}
	if missing := planday.Difference(result.Requested, result.Tokens.Scopes); len(missing) > 0 {
		result.Checks.AddError("scopes", diagnose.Warn, diagnose.New(diagnose.FewerScopes).WithDetail("missing: "+strings.Join(missing, " ")))
	} else {
		result.Checks.Addf("scopes", diagnose.Pass, "every requested scope was granted")
	}
}

// namePortal asks the API whose portal this is. A failure is only a warning.
func (c *Client) namePortal(ctx context.Context, result *Result, note func(string)) {
	var limited bool
	api := planday.API{
		Web: c.Web, BaseURL: c.APIURL, ClientID: c.ClientID,
		Token:   func(context.Context, string) (string, error) { return result.Tokens.Access, nil },
		MaxWait: 5 * time.Second, // The tokens are not saved yet.
		OnWait:  func(notice string) { limited = true; note(notice) },
	}
	portal, err := api.Portal(ctx)
	if err != nil {
		result.Checks.Addf("portal", diagnose.Warn, "the Portal API did not name the company, but the tokens are kept: %s", err)
		return
	}
	result.Portal = portal
	result.Checks.Addf("portal", diagnose.Pass, "the API accepts the token, for %s", portal)
	if limited {
		result.Checks.AddError("rate_limit", diagnose.Warn, diagnose.Newf(diagnose.RateLimited, "the API answered 429 before it accepted the call"))
	}
}
