package flow

import (
	"cmp"
	"context"
	"crypto/tls"
	"net"
	"net/http"
	"net/url"
	"sync"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/htmlpage"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/planday"
	"planday-connect/internal/protocol"
	"planday-connect/internal/text"
)

// Options describe one sign-in.
type Options struct {
	RedirectURI string
	Scopes      []string
	Minimal     bool   // Send neither PKCE nor a nonce.
	Listen      string // Where to listen, if not where the redirect URL says.
	PasteOnly   bool
	Certificate *tls.Certificate
	Timeout     time.Duration
	Prompt      string // OpenID Connect's prompt. It is not sent if it is empty.
}

// Attempt is one sign-in, from its authorize URL to its result. Begin it, Run it, Close it.
type Attempt struct {
	URL      string
	ShortURL string // Redirects to URL. Set only if other devices can reach the listener.
	Route    Route
	Started  time.Time
	Deadline time.Time

	// Hold, if it is set before Run, is given the request that is about to trade a code for tokens.
	// That is sent once the returned channel is closed, or at once if that is nil.
	Hold func(exchange httpclient.Request) (release <-chan struct{})

	client       *Client
	request      request
	callbackPath string
	shortPath    string
	listeners    []net.Listener
	server       *http.Server
	cancelKeys   context.CancelFunc
	keysFetched  chan struct{}

	answers chan answer
	notes   chan string
	strays  strayLog

	// Callback handlers hold a read lock on browsers until they have sent their page.
	browsers sync.RWMutex
	progress progress
}

const (
	maxQueuedAnswers = 4 // Room for a few pastes that turn out to be no code.
	maxQueuedNotes   = 16
	maxKeysWait      = 2 * time.Second
)

// Begin binds the listener and only then gives out an authorize URL, so that no
// one consents to a request whose answer has nowhere to go.
func (c *Client) Begin(ctx context.Context, o Options) (*Attempt, error) {
	redirect, err := url.Parse(o.RedirectURI)
	if err != nil {
		return nil, diagnose.Usagef("%s is not a URL", text.Quote(o.RedirectURI))
	}
	if err := c.Resolve(ctx); err != nil {
		return nil, err
	}
	request, err := c.newRequest(o.RedirectURI, planday.WithRequired(o.Scopes), o.Minimal)
	if err != nil {
		return nil, err
	}
	request.prompt = o.Prompt

	now := c.Web.Now()
	a := &Attempt{
		URL:          c.authorizeURL(request),
		Started:      now,
		Deadline:     now.Add(o.Timeout),
		client:       c,
		request:      request,
		callbackPath: cmp.Or(redirect.Path, "/"),
		keysFetched:  make(chan struct{}),
		answers:      make(chan answer, maxQueuedAnswers),
		notes:        make(chan string, maxQueuedNotes),
		progress:     progress{changed: make(chan struct{})},
	}
	if err := a.addShortURL(redirect, o); err != nil {
		return nil, err
	}
	if err := a.listen(redirect, o); err != nil {
		return nil, err
	}
	c.Web.Trace.RecordBrowser(protocol.Authorize, a.URL, "", now)
	go htmlpage.Prepare()
	a.prefetchKeys(ctx)
	return a, nil
}

// UsesPKCE reports whether the attempt's code is useless to anyone who overhears it.
func (a *Attempt) UsesPKCE() bool { return a.request.usesPKCE() }

// addShortURL makes a link for the QR code, if other devices can reach the listener.
func (a *Attempt) addShortURL(redirect *url.URL, o Options) error {
	if o.Listen == "" || o.PasteOnly || httpclient.IsLoopback(redirect.Hostname()) {
		return nil
	}
	secret, err := a.client.randomString(secretBytes)
	if err != nil {
		return err
	}
	a.shortPath = "/go/" + secret
	a.ShortURL = redirect.Scheme + "://" + redirect.Host + a.shortPath
	return nil
}

// prefetchKeys fetches the signing keys while the user consents, and leaves a connection open for the exchange.
func (a *Attempt) prefetchKeys(ctx context.Context) {
	ctx, a.cancelKeys = context.WithCancel(ctx)
	go func() {
		defer close(a.keysFetched)
		_ = a.client.FetchKeys(ctx) // Verification tries again, and reports.
	}()
}

// awaitKeys waits for prefetchKeys, so that the exchange can reuse its connection. The wait is short, so that a slow
// server cannot make the code expire.
func (a *Attempt) awaitKeys() {
	select {
	case <-a.keysFetched:
	case <-time.After(maxKeysWait):
	}
}

// queueAnswer never blocks. Run takes the first answer, and needs a later one only if the first was a pasted code that
// the server refused.
func (a *Attempt) queueAnswer(got answer) (queued bool) {
	select {
	case a.answers <- got:
		return true
	default:
		return false
	}
}

// queueNote drops the note if the queue is full, so that a flood of stray requests cannot block the sign-in.
func (a *Attempt) queueNote(note string) {
	select {
	case a.notes <- note:
	default:
	}
}

// Close frees the port once every waiting browser has its page. It may be called more than once.
func (a *Attempt) Close() {
	a.progress.end(failurePage(nil, context.Canceled))
	a.cancelKeys()
	<-a.keysFetched
	a.stopListening()
}
