package redact

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTextHidesByNameAndShape(t *testing.T) {
	for in, want := range map[string]string{
		`{"refresh_token": "a\"b", "scope":"x"}`:    `{"refresh_token": "[hidden]", "scope":"x"}`,
		`{"AccessToken":"abc"}`:                     `{"AccessToken":"[hidden]"}`,
		`{"access_token":"cut sho`:                  `{"access_token":"[hidden]`,
		`/cb?code=a%2Fb&state=s`:                    `/cb?code=[hidden]&state=s`,
		`PLANDAY_REFRESH_TOKEN=abc`:                 `PLANDAY_REFRESH_TOKEN=[hidden]`,
		`response_type=code&code_challenge=c`:       `response_type=code&code_challenge=c`,
		`sent Bearer 0123456789abcdef to it`:        `sent Bearer [hidden] to it`,
		`bad eyJhbGciOiJub25lIn0.eyJhIjoxfQ.c2ln !`: `bad [hidden] !`,
		`{"error":{"code":"Forbidden"}}`:            `{"error":{"code":"Forbidden"}}`,
	} {
		assert.Equal(t, want, Text(in))
	}
}

func TestNameKnowsWhatThePatternsDo(t *testing.T) {
	for name := range strings.SplitSeq(strings.NewReplacer("_?", "_", "(?:_hint)?", "").Replace(secretNames), "|") {
		assert.True(t, IsSecretName(strings.ToUpper(name)), name)
	}
	assert.False(t, IsSecretName("token_type"))
}

func TestSetHidesAnEchoInAnyEncoding(t *testing.T) {
	var set Set
	set.Add("ab/cd+ef<g", "ab/cd+ef<g-longer", "")
	assert.Equal(t, "[hidden] [hidden] [hidden] [hidden] [hidden]",
		set.Text(`ab/cd+ef<g-longer ab%2Fcd%2Bef%3Cg ab\/cd+ef\u003cg ab/cd+ef&lt;g ab/cd+ef<g`))
}
