// Package peel finds the messages of OAuth in whatever carries them. It takes off one carrier
// after another, to a bounded depth, and recognises what is inside. It judges nothing.
//
// The carriers are listed in carriers.go, and what is recognised is in recognise.go.
package peel

import (
	"net/http"
	"time"

	"planday-connect/internal/token"
)

// Kind is what an Item is.
type Kind int

// The kinds. A Request or a Status is HTTP's own: it says where the items after it were sent, and how that went.
const (
	Unknown Kind = iota
	Request
	Status
	Token // A JWT, or whatever follows Bearer.
	AuthorizeRequest
	Callback
	ErrorPage
	TokenRequest
	Revocation
	TokenReply
	ErrorReply
)

// Item is one thing that was found.
type Item struct {
	Kind    Kind
	Fields  token.Object
	Weak    bool  // It has the shape of its kind, but so has much that is not OAuth.
	Partial bool  // Its carrier may have left fields out, so a missing one proves nothing.
	Break   error // Why an object ends early: token.ErrCut or token.ErrNotJSON.

	Method  string
	Address string // Without its query.
	Status  int
	Header  http.Header // Nil unless the reply itself is in the input, and not just a mention of its status.
	Body    string      // Of a reply that failed.

	Token    string
	AsAccess bool // The token stands where an access token belongs.

	Line     int       // Where it starts, from 1.
	LastLine int       // Where it ends.
	Entry    int       // Its entry in a HAR file, from 1.
	Time     time.Time // When that entry was recorded.
	Peeled   []string  // What carried it, the outermost first.
}
