// Package extract finds the messages of OAuth in pasted text, logs and HAR files. It judges nothing.
//
// Strict formats have real parsers: JSON, addresses and forms, HTTP, curl commands and HAR. Anything else is read
// by one rule, whatever language printed it: undo escapes and wrapping, find one of OAuth's names, skip the
// punctuation after it, and read the value by that field's own grammar.
package extract

import (
	"net/http"
	"slices"
	"time"

	"planday-connect/internal/ordered"
)

// Kind is what an Item is.
type Kind uint8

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
	Raised // An error of an OAuth library's own.
)

// The layers that other packages refer to.
const (
	Windows1252     = "Windows-1252"
	PercentEncoding = "percent-encoding"
	HTTP            = "HTTP"
	CurlOutput      = "curl's output"
)

// Tunnel says what a proxy refused to open a tunnel for.
type Tunnel uint8

// The refusals. The zero value is none.
const (
	Refused          Tunnel = iota + 1
	RefusedWithLogin        // The request had a Proxy-Authorization header.
)

// Item is one thing that was found.
type Item struct {
	Kind      Kind
	Uncertain bool // It has the shape of its kind, but so has much that is not OAuth.
	Partial   bool // A program may have left fields out, so a missing one proves nothing.
	InRefresh bool // It is an error whose traceback goes through a refresh.
	Fields    ordered.Object
	JSONErr   error // Why its JSON ends early: ordered.ErrCut or ordered.ErrNotJSON.

	Method  string
	Address string      // Without its query.
	Query   string      // Of a Request.
	Sent    http.Header // A request's Authorization, Content-Type and X-ClientId. Nil if its headers are unknown.
	Status  int
	Header  http.Header // Nil unless the reply itself is in the input, and not just a mention of its status.
	Body    string      // Of a reply that failed.
	Tunnel  Tunnel      // Set if the status is a proxy's, and the request never reached its server.

	Token    string
	AsAccess bool // The token stands where an access token belongs.
	IsBare   bool // It is all that an Authorization header holds.

	Raised *LibraryError

	Line     int       // Where it starts, from 1.
	LastLine int       // Where it ends.
	Entry    int       // Its entry in a HAR file, from 1.
	Time     time.Time // When that entry was recorded.
	Layers   []string  // The encodings and formats that it was found in, the outermost first.
}

// MergeLayers returns layers, followed by those of more that it lacks.
func MergeLayers(layers []string, more ...string) []string {
	for _, name := range more {
		if name != "" && !slices.Contains(layers, name) {
			layers = append(slices.Clip(layers), name)
		}
	}
	return layers
}
