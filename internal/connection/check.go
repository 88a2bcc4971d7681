package connection

import (
	"context"
	"net/http"
	"slices"
	"sync"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
)

// checksAtOnce is for each issuer. It fills an app's 100 requests a second while a refresh takes up to 0.3 s.
const checksAtOnce = 32

// CheckStatus is the verdict on a saved connection.
type CheckStatus string

// The verdicts, as they are written in JSON.
const (
	CheckOK          CheckStatus = "ok"
	CheckRefused     CheckStatus = "refused"     // Trying again will not help.
	CheckUnreachable CheckStatus = "unreachable" // There is no verdict, and the connection may well work.
)

// CheckResult is what came of trying one saved connection.
type CheckResult struct {
	Name   string
	Portal *planday.Portal // Nil if it is not known.
	Status CheckStatus
	Err    error // Why it is not OK. One that is OK may have a warning.
}

// CheckProgress says how far CheckAll has come.
type CheckProgress struct {
	Done, Total int
	Latest      CheckResult // Zero before the first.
}

// checkRun is one run of CheckAll.
type checkRun struct {
	manager   *Manager
	transport http.RoundTripper

	keyringMu  sync.Mutex
	keyringErr error // Why the keyring is not asked again.

	progressMu sync.Mutex
	progress   func(CheckProgress)
	done       int
	total      int
}

// CheckAll refreshes every saved connection, several at a time, and returns the results in the order of
// their names. When ctx ends, the refreshes that were sent are finished and the rest are not tried.
// Progress is called one call at a time, but Notify, NotifyAPI and Warn must be safe for concurrent use.
func (m *Manager) CheckAll(ctx context.Context, progress func(CheckProgress)) ([]CheckResult, error) {
	var results []CheckResult
	byIssuer := map[string][]int{}
	run := &checkRun{manager: m, transport: m.Web.Transport, progress: progress}

	err := m.Store.Each(func(name string, saved profile.Profile, readErr error) {
		if readErr == nil {
			byIssuer[saved.Issuer] = append(byIssuer[saved.Issuer], len(results))
			run.total++
		}
		results = append(results, newCheckResult(name, saved.Portal, readErr))
	})
	if err != nil {
		return nil, err
	}

	if shared, ok := m.Web.Transport.(*http.Transport); ok {
		pooled := shared.Clone()
		pooled.MaxIdleConnsPerHost = checksAtOnce // Or most refreshes would open a connection of their own.
		defer pooled.CloseIdleConnections()
		run.transport = pooled
	}

	progress(CheckProgress{Total: run.total})
	var issuers sync.WaitGroup
	for _, indexes := range byIssuer {
		issuers.Go(func() { run.checkIssuer(ctx, results, indexes) })
	}
	issuers.Wait()

	isRemoved := func(result CheckResult) bool { return diagnose.Is(result.Err, diagnose.NotConnected) }
	return slices.DeleteFunc(results, isRemoved), nil
}

// checkIssuer fills in the results at indexes. Each issuer has its own workers, so a dead one holds up no other.
func (r *checkRun) checkIssuer(ctx context.Context, results []CheckResult, indexes []int) {
	issuer := newIssuerCheck(r)
	queue := make(chan *CheckResult)

	var workers sync.WaitGroup
	for range min(checksAtOnce, len(indexes)) {
		workers.Go(func() {
			for result := range queue {
				*result = issuer.check(ctx, result.Name, result.Portal)
				r.countDone(*result)
			}
		})
	}
	for _, index := range indexes {
		queue <- &results[index]
	}
	close(queue)
	workers.Wait()
}

func (r *checkRun) countDone(latest CheckResult) {
	r.progressMu.Lock()
	defer r.progressMu.Unlock()
	r.done++
	r.progress(CheckProgress{Done: r.done, Total: r.total, Latest: latest})
}

// loadRefreshToken asks the keyring for one token at a time, and for none once it has been found
// locked. So there is one prompt, and one wait for it.
func (r *checkRun) loadRefreshToken(ctx context.Context, c *Connection) error {
	if c.KeyringAccount == "" {
		return c.LoadRefreshToken(ctx)
	}

	r.keyringMu.Lock()
	defer r.keyringMu.Unlock()
	if err := ctx.Err(); err != nil {
		return err
	}
	if r.keyringErr != nil {
		return r.keyringErr
	}

	err := c.LoadRefreshToken(ctx)
	if diagnose.Is(err, diagnose.KeyringLocked) {
		r.keyringErr = err
	}
	return err
}

func newCheckResult(name string, portal *planday.Portal, err error) CheckResult {
	result := CheckResult{Name: name, Portal: portal, Status: CheckOK}
	if err == nil {
		return result
	}

	failure := diagnose.From(err)
	failure.Profile = name
	if failure.Kind == diagnose.Cancelled {
		failure = diagnose.Newf(diagnose.NotTried, "not tried, because the check was cancelled")
	}
	result.Err = failure
	result.Status = statusOf(failure)
	return result
}

func statusOf(failure *diagnose.Error) CheckStatus {
	lostOnlyAccessToken := failure.Kind == diagnose.NotSaved && failure.Rescue == nil
	isAppRefused := failure.Kind == diagnose.UnknownApp || failure.Kind == diagnose.RefreshNotAllowed
	switch {
	case lostOnlyAccessToken:
		return CheckOK
	case isAppRefused, diagnose.Explain(failure).Exit == diagnose.ExitNotConnected:
		return CheckRefused
	default:
		return CheckUnreachable
	}
}
