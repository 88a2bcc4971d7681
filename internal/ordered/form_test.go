package ordered

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestQuery(t *testing.T) {
	tests := []struct {
		name  string
		input string
	}{
		{name: "URL with a fragment", input: "http://localhost/cb?code=a%252Fb&state=s#_=_"},
		{name: "bare query", input: "code=a%252Fb&state=s"},
		{name: "copied from HTML", input: "?code=a%252Fb&amp;state=s"},
		{name: "no scheme", input: "localhost:8765/cb?code=a%252Fb&state=s"},
		{name: "parameters in the fragment", input: "https://app.example/cb#code=a%252Fb&state=s"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			params := Query(tt.input)
			assert.Equal(t, "a%2Fb", params.Get("code").Text())
			assert.Equal(t, "s", params.Get("state").Text())
		})
	}
}
