package config

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
)

func TestPrecedence(t *testing.T) {
	flags := Settings{ClientID: "from-flag", Timeout: time.Minute}
	env := map[string]string{
		"PLANDAY_CLIENT_ID": "from-env",
		"PLANDAY_SCOPES":    "shift:read,skill:read\r\n",
	}
	saved := profile.Profile{
		ClientID:    "saved",
		RedirectURI: "http://localhost:1/saved",
		Requested:   []string{"ssn:read"},
	}

	s, err := flags.WithEnv(func(name string) string { return env[name] })
	require.NoError(t, err)
	s = s.WithProfile(saved)

	assert.Equal(t, "from-flag", s.ClientID)
	assert.Equal(t, []string{"openid", "offline_access", "shift:read", "skill:read"}, s.Scopes)
	assert.Equal(t, "http://localhost:1/saved", s.RedirectURI)
	assert.Equal(t, "https://id.planday.com", s.Issuer)
	assert.Equal(t, "https://openapi.planday.com", s.APIURL)
}

func TestAnAPIIsNeverInheritedAcrossIssuers(t *testing.T) {
	const local = "http://127.0.0.1:9"
	tests := []struct {
		name   string
		issuer string
		saved  profile.Profile
		want   string
	}{
		{
			name:   "from Planday to another issuer",
			issuer: local,
			saved:  profile.Profile{Issuer: planday.Issuer, APIURL: planday.APIURL},
			want:   local,
		},
		{
			name:   "from another issuer to Planday",
			issuer: planday.Issuer,
			saved:  profile.Profile{Issuer: local, APIURL: local},
			want:   planday.APIURL,
		},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			s := Settings{Issuer: tt.issuer}.WithProfile(tt.saved)
			assert.Equal(t, tt.want, s.APIURL)
		})
	}
}

func TestBadSettingsSayWhatToDo(t *testing.T) {
	emptyEnv := func(string) string { return "" }
	tests := []struct {
		name     string
		settings Settings
	}{
		{name: "plain http", settings: Settings{Issuer: "http://id.example.com"}},
		{name: "lookalike host", settings: Settings{APIURL: "http://localhost.example.com"}},
		{name: "user in address", settings: Settings{Issuer: "https://user:hunter2@id.example.com"}},
		{name: "profile path", settings: Settings{Profile: "../other"}},
		{name: "store", settings: Settings{Store: "cloud"}},
		{name: "qr", settings: Settings{QR: "braille"}},
		{name: "listen", settings: Settings{Listen: "localhost:99999"}},
		{name: "scope", settings: Settings{Scopes: []string{"a\x1bb"}}},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			tt.settings.Timeout = time.Minute
			_, err := tt.settings.WithEnv(emptyEnv)
			require.Error(t, err)

			diagnosis := diagnose.Explain(err)
			assert.Equal(t, diagnose.ExitUsage, diagnosis.Exit)
			assert.NotEmpty(t, diagnosis.Next)
			assert.NotContains(t, err.Error(), "hunter2")
		})
	}
}
