package flow

import (
	"context"
	"slices"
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
	defer func() { a.progress.end(outcomePage(result, err)) }()
	result, err = a.awaitTokens(ctx, report)
	if err != nil {
		return nil, err
	}

	// The code is now used up, so ctrl+c may cancel the remaining requests but must not prevent saving.
	report(Event{Stage: Verifying})
	<-a.keysFetched
	a.client.verify(ctx, result, a.request.nonce)
	checkGrant(result)
	if err := result.Checks.Err(); err != nil {
		return result, err
	}

	report(Event{Stage: Naming})
	a.client.fetchPortal(ctx, result, func(notice string) { report(Event{Stage: Naming, Note: notice}) })

	report(Event{Stage: Saving})
	return result, keep(result)
}

// awaitTokens exchanges the first answer for tokens. It waits for another answer only if the first was pasted as a
// bare code and the server refused it.
func (a *Attempt) awaitTokens(ctx context.Context, report func(Event)) (*Result, error) {
	for {
		got, err := a.awaitAnswer(ctx, report)
		if err != nil {
			return nil, err
		}
		if err := a.holdExchange(ctx, got); err != nil {
			return nil, err
		}

		report(Event{Stage: Exchanging})
		a.awaitKeys()
		result, err := a.exchange(ctx, got)
		if !got.bareCode || !diagnose.Is(err, diagnose.CodeRefused) {
			return result, err
		}
		if got.noCode != nil {
			close(got.noCode)
		}
		report(Event{Stage: Waiting, Note: errNoCode.Error()})
	}
}

// holdExchange waits for as long as Hold wants, and lets the browser go meanwhile.
func (a *Attempt) holdExchange(ctx context.Context, got answer) error {
	if a.Hold == nil {
		return nil
	}
	release := a.Hold(a.exchangeRequest(got.code))
	if release == nil {
		return nil
	}

	a.progress.setHeld(true)
	defer a.progress.setHeld(false)
	select {
	case <-release:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// awaitAnswer returns the next answer that holds a code.
func (a *Attempt) awaitAnswer(ctx context.Context, report func(Event)) (answer, error) {
	timeout := a.Deadline.Sub(a.Started)
	// A timer stands still while a laptop sleeps, so the wall clock is polled instead.
	poll := time.NewTicker(min(time.Second, max(timeout, time.Millisecond)))
	defer poll.Stop()
	for {
		select {
		case <-ctx.Done():
			return answer{}, ctx.Err()
		case <-poll.C:
			if !a.client.Web.Now().Before(a.Deadline) {
				return answer{}, diagnose.Newf(diagnose.NoAnswer,
					"timed out: the browser did not come back in %s", text.Duration(timeout))
			}
		case note := <-a.notes:
			report(Event{Stage: Waiting, Note: note})
		case got := <-a.answers:
			a.progress.use(got)
			a.recordAnswer(got)
			return got, got.refusal
		}
	}
}

// checkGrant warns of each token or scope that was requested and not granted.
func checkGrant(result *Result) {
	checks := &result.Checks
	if result.Tokens.ID == "" {
		checks.AddError("id_token", diagnose.Warn, missingToken(diagnose.NoIDToken, "openid", result.Tokens.Scopes))
	}

	if result.Tokens.Refresh == "" {
		missing := missingToken(diagnose.NoRefreshToken, "offline_access", result.Tokens.Scopes)
		checks.AddError("refresh_token", diagnose.Warn, missing)
	} else {
		checks.Addf("refresh_token", diagnose.Pass, "a refresh token came, so the connection lasts")
	}

	missing := planday.Difference(result.Requested, result.Tokens.Scopes)
	if len(missing) > 0 {
		fewer := diagnose.New(diagnose.FewerScopes).WithDetail("missing: " + strings.Join(missing, " "))
		checks.AddError("scopes", diagnose.Warn, fewer)
	} else {
		checks.Addf("scopes", diagnose.Pass, "every requested scope was granted")
	}
}

// missingToken says whether the scope that brings a token explains why that did not come.
func missingToken(kind diagnose.Kind, scope string, granted []string) *diagnose.Error {
	switch {
	case slices.Contains(granted, scope):
		return diagnose.New(kind).With(diagnose.ScopeInExchangeReply)
	case kind == diagnose.NoIDToken:
		return diagnose.New(kind).With(diagnose.OpenIDNotGranted)
	default:
		return diagnose.New(kind)
	}
}
