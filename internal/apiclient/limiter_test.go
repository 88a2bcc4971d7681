package apiclient

import (
	"context"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// busiest returns the most arrivals in any window of this length.
func busiest(arrivals []time.Time, window time.Duration) int {
	slices.SortFunc(arrivals, time.Time.Compare)
	most, first := 0, 0
	for last, arrival := range arrivals {
		for arrival.Sub(arrivals[first]) >= window {
			first++
		}
		most = max(most, last-first+1)
	}
	return most
}

func TestNoDelayOnTheWayBunchesRequestsPastTheLimit(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var notices []Notice
		var mu sync.Mutex
		var arrivals []time.Time
		limiter := NewAppLimiter(func(notice Notice) { notices = append(notices, notice) })
		start := time.Now()

		var workers sync.WaitGroup
		for seed := range uint64(30) {
			workers.Go(func() {
				random := rand.New(rand.NewPCG(seed, 0))
				for range 100 {
					assert.NoError(t, limiter.Wait(t.Context()))
					time.Sleep(time.Duration(random.IntN(100)) * time.Millisecond)
					mu.Lock()
					arrivals = append(arrivals, time.Now())
					mu.Unlock()
					limiter.Done()
				}
			})
		}
		workers.Wait()

		assert.Equal(t, 100, busiest(arrivals, time.Second))
		assert.Equal(t, 2000, busiest(arrivals, time.Minute))
		assert.Less(t, time.Since(start), 75*time.Second, "the limits allow 69 s")
		assert.Len(t, notices, 1, "only the wait for the minute is long")
	})
}

func TestARequestThatIsNotSentIsNotCounted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		limiter := NewPortalLimiter(func(Notice) {})
		start := time.Now()
		for range 100 {
			require.NoError(t, limiter.Wait(t.Context()))
			limiter.Cancel()
		}
		assert.Zero(t, time.Since(start))

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		assert.ErrorIs(t, limiter.Wait(ctx), context.Canceled)
	})
}
