package flow

import (
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/httpclient"
	"planday-connect/internal/text"
)

// leeway is the largest difference between the two clocks that causes no warning.
const leeway = 2 * time.Minute

// serverClock is what a reply's Date header says about the server's clock.
type serverClock struct {
	offset time.Duration // The server's clock less ours.
	known  bool
}

func clockOf(reply httpclient.Reply) serverClock {
	offset, known := reply.ClockOffset()
	return serverClock{offset: offset, known: known}
}

// noteClock remembers the first exact reading of the server's clock.
func (c *Client) noteClock(reply httpclient.Reply) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.firstClock.known && reply.Age() == 0 {
		c.firstClock = clockOf(reply)
	}
}

// clockJump returns how much more time has passed on the server than here, from its first reply to this one.
func (c *Client) clockJump(reply httpclient.Reply) time.Duration {
	const rounding = 2 * time.Second // Each Date header is in whole seconds.
	c.mu.Lock()
	defer c.mu.Unlock()
	latest := clockOf(reply)
	jump := latest.offset - c.firstClock.offset
	if !latest.known || !c.firstClock.known || jump <= rounding {
		return 0
	}
	return jump
}

// CheckClock checks how far the server's clock is ahead of this machine's, if that is known.
func CheckClock(offset time.Duration, known bool) diagnose.Check {
	const id = "clock"
	if !known {
		return diagnose.Check{ID: id, Status: diagnose.Skip, Message: "the server sent no Date header to compare with"}
	}
	if offset.Abs() <= leeway {
		return diagnose.Check{ID: id, Status: diagnose.Pass, Message: "this machine's clock agrees with the server's"}
	}
	direction := "behind"
	if offset < 0 {
		direction = "ahead of"
	}
	difference := text.Duration(offset.Round(time.Minute))
	skew := diagnose.Newf(diagnose.ClockSkew, "this machine's clock is %s %s the server's", difference, direction)
	return diagnose.CheckOf(id, diagnose.Warn, skew)
}
