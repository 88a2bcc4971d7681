package connection

import (
	"bytes"
	"context"
	"encoding/json"
	"strings"
	"sync"
	"time"

	"planday-connect/internal/apiclient"
	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
)

// maxUnanswered is how many refreshes in a row may go unanswered, over the time that one is
// allowed, before an issuer is given up.
const maxUnanswered = 8

// issuerCheck checks the connections of one issuer, and shares between them what it learns about that issuer.
type issuerCheck struct {
	*checkRun

	unwritableMu sync.Mutex // Held over the refresh of a profile that cannot be written.

	mu          sync.Mutex
	apps        map[string]*appCheck       // By App ID, in lower case.
	keys        map[string]json.RawMessage // Those fetched in this run, by their address.
	rotates     bool
	keepsTokens bool
	lastReply   time.Time
	unanswered  int
	givenUp     error
}

func newIssuerCheck(run *checkRun) *issuerCheck {
	return &issuerCheck{
		checkRun:  run,
		apps:      map[string]*appCheck{},
		keys:      map[string]json.RawMessage{},
		lastReply: time.Now(),
	}
}

func (i *issuerCheck) check(ctx context.Context, name string, portal *planday.Portal) CheckResult {
	if err := ctx.Err(); err != nil {
		return newCheckResult(name, portal, err)
	}

	// The copies are for a transport that counts this connection's requests against its app.
	web := *i.manager.Web
	manager := *i.manager
	manager.Web = &web
	c, err := manager.Open(ctx, name)
	if err != nil {
		return newCheckResult(name, portal, err)
	}

	app := i.app(c.ClientID)
	err = app.retryRateLimits(func() error {
		transport, err := app.awaitTurn(ctx, i.transport)
		if err != nil {
			return err
		}
		defer transport.cancelUnusedTurn()
		web.Transport = transport
		return c.withLock(ctx, func(lock *store.Lock) error { return i.refreshIfSafe(ctx, c, lock) })
	})
	return newCheckResult(name, portal, err)
}

func (i *issuerCheck) app(clientID string) *appCheck {
	i.mu.Lock()
	defer i.mu.Unlock()
	key := strings.ToLower(clientID)
	if i.apps[key] == nil {
		i.apps[key] = &appCheck{limiter: apiclient.NewAppLimiter(i.manager.notifyAPI)}
	}
	return i.apps[key]
}

// refreshIfSafe avoids losing every token when the folder is read-only and the server rotates tokens. Unwritable
// profiles are refreshed one at a time, and not at all once the server has rotated a token.
func (i *issuerCheck) refreshIfSafe(ctx context.Context, c *Connection, lock *store.Lock) error {
	if err := i.loadRefreshToken(ctx, c); err != nil {
		return err
	}
	if err := i.whyGivenUp(); err != nil {
		return err
	}

	mayNeedFile := c.KeyringAccount == "" && i.mayRotate()
	if mayNeedFile && !isWritable(lock, c.Profile) {
		i.unwritableMu.Lock()
		defer i.unwritableMu.Unlock()
		if i.hasRotated() {
			return diagnose.New(diagnose.RotationUnsafe)
		}
	}
	return i.refresh(ctx, c, lock)
}

// isWritable finds out by writing the profile back as it is.
func isWritable(lock *store.Lock, p profile.Profile) bool { return lock.Write(p) == nil }

func (i *issuerCheck) refresh(ctx context.Context, c *Connection, lock *store.Lock) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	if err := i.whyGivenUp(); err != nil {
		return err
	}

	i.lendKeys(c)
	before := c.Profile
	err := c.refresh(context.WithoutCancel(ctx), lock) // Only its reply may hold the next token.
	i.noteSilence(err)
	i.noteRotation(before.RefreshToken != c.RefreshToken, err == nil)
	if err != nil {
		return err
	}

	if !bytes.Equal(before.Keys, c.Keys) {
		i.shareKeys(c)
	}
	return c.SaveErr
}

// lendKeys gives c the signing keys that this run has fetched, so that it need not fetch them too.
func (i *issuerCheck) lendKeys(c *Connection) {
	i.mu.Lock()
	defer i.mu.Unlock()
	if keys, ok := i.keys[c.Endpoints.Keys]; ok {
		c.Keys = keys
	}
}

func (i *issuerCheck) shareKeys(c *Connection) {
	i.mu.Lock()
	defer i.mu.Unlock()
	i.keys[c.Endpoints.Keys] = c.Keys
}

func (i *issuerCheck) noteRotation(rotated, refreshed bool) {
	i.mu.Lock()
	defer i.mu.Unlock()
	if rotated {
		i.rotates = true
	} else if refreshed {
		i.keepsTokens = true
	}
}

func (i *issuerCheck) mayRotate() bool {
	i.mu.Lock()
	defer i.mu.Unlock()
	return i.rotates || !i.keepsTokens
}

func (i *issuerCheck) hasRotated() bool {
	i.mu.Lock()
	defer i.mu.Unlock()
	return i.rotates
}

// noteSilence gives up on a dead issuer, which would otherwise cost a timeout for every few profiles.
func (i *issuerCheck) noteSilence(err error) {
	i.mu.Lock()
	defer i.mu.Unlock()
	if !isUnanswered(err) {
		i.lastReply = time.Now()
		i.unanswered = 0
		return
	}

	i.unanswered++
	if i.unanswered >= maxUnanswered && time.Since(i.lastReply) >= i.manager.Web.Timeout {
		i.givenUp = diagnose.Newf(diagnose.NotTried, "not tried, because %s", err)
	}
}

func (i *issuerCheck) whyGivenUp() error {
	i.mu.Lock()
	defer i.mu.Unlock()
	return i.givenUp
}

func isUnanswered(err error) bool {
	if err == nil {
		return false
	}
	switch diagnose.From(err).Kind {
	case diagnose.Timeout, diagnose.Unreachable, diagnose.DNS, diagnose.Proxy, diagnose.TLS, diagnose.Broken:
		return true
	default:
		return false
	}
}
