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
}

// Attempt is one sign-in, from its authorize URL to its result. Begin it, Run it, Close it.
type Attempt struct {
	URL      string
	ShortURL string // Redirects to URL. Set only if other devices can reach the listener.
	Route    Route
	Started  time.Time
	Deadline time.Time

	client       *Client
	request      request
	callbackPath string
	shortPath    string
	listeners    []net.Listener
	server       *http.Server
	stopKeys     context.CancelFunc
	keysFetched  chan struct{}

	answers   chan answer
	notes     chan string
	answering sync.RWMutex
	finished  sync.Once
	done      chan struct{}
	outcome   htmlpage.Page
}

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
	a := &Attempt{
		client: c, callbackPath: cmp.Or(redirect.Path, "/"), Started: c.Web.Now(),
		answers: make(chan answer, 4), notes: make(chan string, 1),
		done: make(chan struct{}), keysFetched: make(chan struct{}),
	}
	a.Deadline = a.Started.Add(o.Timeout)
	if a.request, err = c.newRequest(o.RedirectURI, o.Scopes, o.Minimal); err != nil {
		return nil, err
	}
	a.URL = c.authorizeURL(a.request)
	if o.Listen != "" && !o.PasteOnly && !httpclient.IsLoopback(redirect.Hostname()) {
		secret, err := c.random(16)
		if err != nil {
			return nil, err
		}
		a.shortPath = "/go/" + secret
		a.ShortURL = redirect.Scheme + "://" + redirect.Host + a.shortPath
	}
	if err := a.listen(redirect, o); err != nil {
		return nil, err
	}
	go htmlpage.Prepare()
	// Fetching the keys during consent also leaves a connection open for the exchange.
	ctx, a.stopKeys = context.WithCancel(ctx)
	go func() {
		defer close(a.keysFetched)
		_ = c.FetchKeys(ctx) // Verification tries again, and reports.
	}()
	return a, nil
}

// deliver queues an answer. Run takes the first; the rest only matter if that one
// was a bare paste that the server refused.
func (a *Attempt) deliver(got answer) {
	select {
	case a.answers <- got:
	default:
	}
}

// note drops what Run has no time for, so a flood of strays cannot hold anything up.
func (a *Attempt) note(message string) {
	select {
	case a.notes <- message:
	default:
	}
}

// Close frees the port once every waiting browser has its page. It may be called more than once.
func (a *Attempt) Close() {
	a.finish(nil, context.Canceled)
	a.stopKeys()
	<-a.keysFetched
	if a.server == nil {
		return
	}
	closeAll(a.listeners)
	a.answering.Lock()
	defer a.answering.Unlock()
	_ = a.server.Close()
}
