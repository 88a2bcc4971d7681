package apiclient

import "time"

// NoticeKind says what a Notice is about.
type NoticeKind int

// The kinds of notice. The first four come before a wait.
const (
	RateLimited      NoticeKind = iota + 1 // The answer was 429.
	Outage                                 // The answer was 502, 503 or 504.
	ConnectionBroken                       // No whole answer came.
	Pacing                                 // Another request now would pass the rate limit.
	LimitLowered                           // The largest known page size did not work.
	FewerRows                              // A list ended with fewer rows than its total.
)

// Notice is something that the user should know, and that did not stop the work.
// The command line and the wizard put it into words.
type Notice struct {
	Kind NoticeKind

	Wait    time.Duration
	AskedBy string // The header that asked for the wait, if one did.

	Status int // For Outage.
	Retry  int // For Outage and ConnectionBroken, from 1 to MaxOutageRetries.

	ExpectedRows int // For LimitLowered and FewerRows.
	ActualRows   int
}
