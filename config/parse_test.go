package config

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/text"
)

const appID = "5a4db0c5-0000-4000-8000-000000000001"

func TestParseClientID(t *testing.T) {
	tests := []struct {
		name string
		raw  string
	}{
		{name: "alone", raw: appID},
		{name: "from a UTF-16 file through a shell", raw: "\xff\xfe" + appID + "\r"},
		{name: "from a Windows file", raw: "\ufeff " + appID + "\r\n"},
		{name: "from source code", raw: `"` + appID + `",`},
		{name: "in braces", raw: "{" + appID + "}"},
		{name: "labelled", raw: "App ID: " + appID},
		{name: "as a parameter", raw: "client_id=" + appID},
		{name: "wrapped", raw: appID[:20] + "\n" + appID[20:]},
		{name: "with dashes for hyphens", raw: strings.ReplaceAll(appID, "-", "\u2013")},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			id, err := ParseClientID(tt.raw, planday.Issuer)
			require.NoError(t, err)
			assert.Equal(t, appID, id)
		})
	}
}

func TestParseClientIDSaysWhatIsWrong(t *testing.T) {
	_, err := ParseClientID(appID[:30], planday.Issuer)
	require.ErrorContains(t, err, "30 characters")

	_, err = ParseClientID("VxLtcy_OWkWoPKqs4uFhTg", planday.Issuer)
	require.EqualError(t, err, "that looks like the Token, not the App ID")
}

func TestAnotherIssuersClientIDNeedNotBeAUUID(t *testing.T) {
	id, err := ParseClientID("my:client", "https://id.example.com")
	require.NoError(t, err)
	assert.Equal(t, "my:client", id)
}

func TestParseRedirectURIOnlyTrims(t *testing.T) {
	uri, err := ParseRedirectURI(" 'http://LocalHost:80/A%2fb/?x=1' ")
	require.NoError(t, err)
	assert.Equal(t, "http://LocalHost:80/A%2fb/?x=1", uri)
}

func TestParseRedirectURISaysWhatIsWrong(t *testing.T) {
	tests := []struct {
		name    string
		raw     string
		wantErr string
	}{
		{name: "no scheme", raw: "localhost:8765", wantErr: "must start with"},
		{name: "port zero", raw: "http://localhost:0/", wantErr: "port from 1"},
		{name: "fragment", raw: "http://localhost/#a", wantErr: "# part"},
		{name: "space", raw: "http://localhost/a b", wantErr: "space"},
		{name: "no host", raw: "http:///x", wantErr: "host"},
		{name: "empty", raw: "", wantErr: "is needed"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			_, err := ParseRedirectURI(tt.raw)
			assert.ErrorContains(t, err, tt.wantErr)
		})
	}
}

func TestParseScopes(t *testing.T) {
	tests := []struct {
		name string
		raw  string
	}{
		{name: "spaces", raw: "shift:read skill:read"},
		{name: "lines from a UTF-16 file through a shell", raw: "\xff\xfeshift:read\r\nskill:read"},
		{name: "commas and a repeat", raw: "shift:read, skill:read,shift:read"},
		{name: "JSON array", raw: `["shift:read", "skill:read"]`},
		{name: "encoded parameter", raw: "scope=shift%3Aread%20skill%3Aread"},
		{name: "plus signs", raw: "shift:read+skill:read"},
		{name: "bullets", raw: "\ufeff- shift:read\r\n- skill:read\r\n"},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			scopes, err := ParseScopes(tt.raw)
			require.NoError(t, err)
			assert.Equal(t, []string{"shift:read", "skill:read"}, scopes)
		})
	}
}

func FuzzParse(f *testing.F) {
	f.Add("App ID: {" + appID + "}")
	f.Add("http://localhost:8765/callback")
	f.Add(`["a:b","c%20d"]`)
	f.Fuzz(func(t *testing.T, raw string) {
		accepted, _ := ParseScopes(raw)
		if id, err := ParseClientID(raw, "https://id.example.com"); err == nil {
			accepted = append(accepted, id)
		}
		if uri, err := ParseRedirectURI(raw); err == nil {
			accepted = append(accepted, uri)
		}
		for _, value := range accepted {
			assert.True(t, text.IsVisibleASCII(value), "%q could break a header or a URL", value)
		}
	})
}
