package httpclient

import (
	"cmp"
	"context"
	"time"
)

// requestContext bounds one request. One with a grace period outlives ctx, and is timed by withRunningTimeout.
func (c *Client) requestContext(ctx context.Context, req Request) (context.Context, context.CancelFunc) {
	timeout := cmp.Or(req.Timeout, c.Timeout)
	if req.Grace == 0 {
		return context.WithTimeout(ctx, timeout)
	}
	return withRunningTimeout(context.WithoutCancel(ctx), timeout)
}

// withRunningTimeout counts its time in slices, of which a suspended process uses up only one.
// A plain deadline would fire on fg, ahead of a reply that has long been waiting.
func withRunningTimeout(parent context.Context, timeout time.Duration) (context.Context, context.CancelFunc) {
	const slices = 20
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		for range slices {
			select {
			case <-time.After(timeout / slices):
			case <-ctx.Done():
				return
			}
		}
		cancel(context.DeadlineExceeded)
	}()
	return ctx, func() { cancel(nil) }
}

// cancelAfterGrace calls cancel once ctx has been over for the grace period, unless stop is called first.
func cancelAfterGrace(ctx context.Context, grace time.Duration, cancel func()) (stop func()) {
	stopped := make(chan struct{})
	unregister := context.AfterFunc(ctx, func() {
		select {
		case <-time.After(grace):
			cancel()
		case <-stopped:
		}
	})
	return func() {
		unregister()
		close(stopped)
	}
}
