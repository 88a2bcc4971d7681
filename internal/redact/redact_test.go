package redact

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTextRedactsByNameAndShape(t *testing.T) {
	tests := []struct {
		name  string
		input string
		want  string
	}{
		{
			name:  "JSON field with an escaped quote",
			input: `{"refresh_token": "a\"b", "scope":"x"}`,
			want:  `{"refresh_token": "[hidden]", "scope":"x"}`,
		},
		{
			name:  "JSON field in another case",
			input: `{"AccessToken":"abc"}`,
			want:  `{"AccessToken":"[hidden]"}`,
		},
		{
			name:  "cut JSON",
			input: `{"access_token":"cut sho`,
			want:  `{"access_token":"[hidden]`,
		},
		{
			name:  "query parameter",
			input: `/cb?code=a%2Fb&state=s`,
			want:  `/cb?code=[hidden]&state=s`,
		},
		{
			name:  "environment variable",
			input: `PLANDAY_REFRESH_TOKEN=abc`,
			want:  `PLANDAY_REFRESH_TOKEN=[hidden]`,
		},
		{
			name:  "parameters that only mention code",
			input: `response_type=code&code_challenge=c`,
			want:  `response_type=code&code_challenge=c`,
		},
		{
			name:  "bearer token",
			input: `sent Bearer 0123456789abcdef to it`,
			want:  `sent Bearer [hidden] to it`,
		},
		{
			name:  "JWT",
			input: `bad eyJhbGciOiJub25lIn0.eyJhIjoxfQ.c2ln !`,
			want:  `bad [hidden] !`,
		},
		{
			name:  "an API error's code",
			input: `{"error":{"code":"Forbidden"}}`,
			want:  `{"error":{"code":"Forbidden"}}`,
		},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			assert.Equal(t, tt.want, Text(tt.input))
		})
	}
}

func TestSetRedactsAnEchoInAnyEncoding(t *testing.T) {
	var set Set
	set.Add("ab/cd+ef<g", "ab/cd+ef<g-longer", "")

	tests := []struct {
		name string
		echo string
	}{
		{name: "as it is", echo: `ab/cd+ef<g`},
		{name: "starting with another secret", echo: `ab/cd+ef<g-longer`},
		{name: "in a URL", echo: `ab%2Fcd%2Bef%3Cg`},
		{name: "in JSON", echo: `ab\/cd+ef\u003cg`},
		{name: "in HTML", echo: `ab/cd+ef&lt;g`},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			assert.Equal(t, "[hidden] [hidden]", set.Text(tt.echo+" "+tt.echo))
		})
	}
}
