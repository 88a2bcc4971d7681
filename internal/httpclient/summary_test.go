package httpclient

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/redact"
)

func TestSummaryReadsEveryErrorShape(t *testing.T) {
	tests := []struct {
		name string
		body string
		want string
	}{
		{
			name: "page with a title",
			body: `<html><title>Blocked &amp; logged</title><body>long`,
			want: `"Blocked & logged"`,
		},
		{name: "page without a title", body: `<style>p{}</style><p>Access   denied</p>`, want: `"Access denied"`},
		{name: "problem details", body: `{"title":"Conflict","detail":"Name is taken"}`, want: `"Name is taken"`},
		{name: "error object", body: `{"error":{"code":"X","message":"No scope"}}`, want: `"No scope"`},
		{name: "control characters", body: `{"error":"nope\u001b[2J"}`, want: `"nope\x1b[2J"`},
		{name: "empty", body: "", want: ""},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			reply := Reply{Body: []byte(tt.body)}
			assert.Equal(t, tt.want, reply.Summary(redact.Text))
		})
	}
}
