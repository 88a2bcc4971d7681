package testkit

import (
	"sync"
	"time"
)

var clockStart = time.Date(2026, time.March, 2, 9, 0, 0, 0, time.UTC)

// Clock is a time that moves only when told to.
type Clock struct {
	mu      sync.Mutex
	elapsed time.Duration
}

// Now returns the clock's time, which starts on a fixed morning.
func (c *Clock) Now() time.Time {
	c.mu.Lock()
	defer c.mu.Unlock()
	return clockStart.Add(c.elapsed)
}

// Advance moves the clock on.
func (c *Clock) Advance(d time.Duration) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.elapsed += d
}
