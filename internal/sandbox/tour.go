package sandbox

import (
	"sync/atomic"
	"time"
)

// Clock is the demo's time, which the sandbox and the wizard both read. The zero value shows the real time.
type Clock struct {
	ahead atomic.Int64
}

// Now has no monotonic reading, which would stand still while a laptop sleeps.
func (c *Clock) Now() time.Time { return time.Now().Round(0).Add(time.Duration(c.ahead.Load())) }

// Advance moves the clock on.
func (c *Clock) Advance(by time.Duration) { c.ahead.Add(int64(by)) }

// Disconnect does what a customer does by revoking the app in Planday, on every portal.
func (s *Server) Disconnect() { s.stage(event{kind: eventKind{stage: (*Server).revokeConnections}}) }
