package httpclient

import (
	"net/http"
	"net/url"
	"time"

	"planday-connect/internal/protocol"
)

// Request is one call to make.
type Request struct {
	Step   protocol.Step // Its place in the flow, for the trace.
	Method string
	URL    string
	Header http.Header
	Body   []byte
	Limit  int  // The most bytes of reply to accept; 1 MiB if zero.
	Data   bool // The bodies are a customer's data, and are kept out of the trace.

	// Timeout replaces the client's, unless it is zero.
	Timeout time.Duration
	// Grace is for a request that spends something. Once it is sent, the end of its context gives
	// the reply this long to begin, and a reply that has begun is read to its end.
	Grace time.Duration
	// OnReply is given the reply, or as much of it as came, before it is recorded or returned.
	OnReply func(Reply)
}

// Get returns a request for a JSON document.
func Get(step protocol.Step, address string) Request {
	return Request{
		Step:   step,
		Method: http.MethodGet,
		URL:    address,
		Header: http.Header{"Accept": {"application/json"}},
	}
}

// Post returns a form post.
func Post(step protocol.Step, address string, form url.Values) Request {
	return Request{
		Step:   step,
		Method: http.MethodPost,
		URL:    address,
		Header: http.Header{
			"Accept":       {"application/json"},
			"Content-Type": {"application/x-www-form-urlencoded"},
		},
		Body: []byte(form.Encode()),
	}
}
