package signin

import (
	"fmt"
	"sync"
	"sync/atomic"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/protocol"
	"planday-connect/internal/text"
)

// Pause is a sign-in whose code has come, and is not sent until the user says so.
type Pause struct {
	Exchange httpclient.Request
	Since    time.Time

	trace     *httpclient.Trace
	release   chan struct{}
	send      sync.Once
	wasCopied atomic.Bool
}

// Send lets the exchange go.
func (p *Pause) Send() { p.send.Do(func() { close(p.release) }) }

// Curl returns the exchange as a command. It holds the code and the verifier, since it is of no use without them.
func (p *Pause) Curl() string {
	const reveal = true
	p.wasCopied.Store(true)
	return p.trace.Curl(httpclient.Entry{Request: p.Exchange}, reveal)
}

// SetStepping says whether to pause before the exchange. It may be called while the job runs.
func (j *Job) SetStepping(isOn bool) { j.isStepping.Store(isOn) }

func (j *Job) hold(exchange httpclient.Request) <-chan struct{} {
	if !j.isStepping.Load() {
		return nil
	}
	web := j.Manager.Web
	j.pause = &Pause{Exchange: exchange, Since: web.Now(), trace: web.Trace, release: make(chan struct{})}
	j.OnPause(j.pause)
	return j.pause.release
}

// blamePause explains a refused code by what happened to it during the pause, if there was one.
func blamePause(err error, pause *Pause, now time.Time) error {
	if pause == nil || !diagnose.Is(err, diagnose.CodeRefused) {
		return err
	}

	failure := diagnose.From(err).WithHint("sign in again for a fresh code, and send it once, within a few minutes")
	switch held := now.Sub(pause.Since); {
	case pause.wasCopied.Load(): // Whether the command was run is not known.
		return failure.WithLikelyCause("the code was spent, if the curl command was run: it works only once")
	case held >= protocol.CodeLifetime:
		const format = "the code expired during the pause of %s, as it lives for about %s"
		failure.CertainCause = fmt.Sprintf(format, text.Duration(held), text.Duration(protocol.CodeLifetime))
		return failure
	default:
		return err
	}
}
