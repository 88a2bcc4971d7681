package connection

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/profile"
)

func TestTheSameUserAndPortalInASecondProfile(t *testing.T) {
	w := newWorld(t)
	w.signIn(cafe)
	assert.Empty(t, w.signIn(cafe).SameAs, "a profile is no duplicate of itself")
	first := w.file()
	require.NoError(t, os.WriteFile(w.Store.Path("broken"), []byte("{"), 0o600))

	w.settings.Profile = "hotel"
	assert.Empty(t, w.signIn(hotel).SameAs)

	w.settings.Profile = "second"
	second := w.signIn(cafe)
	assert.Equal(t, "work", second.SameAs)
	assert.Equal(t, "second", second.Name)
	assert.Equal(t, first, w.file())
	assert.Equal(t, "{", readFile(t, w.Store.Path("broken")))
	assert.Empty(t, w.warnings)

	w.settings.Profile = "imported"
	imported, err := w.Import(t.Context(), w.settings, second.RefreshToken)
	require.NoError(t, err)
	assert.Empty(t, imported.SameAs, "no browser chose it")
}

func TestWhatMakesAnotherSignIn(t *testing.T) {
	saved := profile.Profile{Issuer: "a", ClientID: "app", Subject: "ann", Portal: &planday.Portal{ID: 1}}
	assert.True(t, isSameSignIn(saved, saved))
	for name, change := range map[string]func(*profile.Profile){
		"issuer":         func(p *profile.Profile) { p.Issuer = "b" },
		"app":            func(p *profile.Profile) { p.ClientID = "other" },
		"user":           func(p *profile.Profile) { p.Subject = "bob" },
		"unknown portal": func(p *profile.Profile) { p.Portal = nil },
	} {
		other := saved
		change(&other)
		assert.False(t, isSameSignIn(saved, other), name)
	}
	saved.Subject = ""
	assert.False(t, isSameSignIn(saved, saved), "unknown user")
}

func TestThePromptReachesTheAuthorizeURL(t *testing.T) {
	w := newWorld(t)
	w.settings.Prompt = "login"
	signIn, err := w.Begin(t.Context(), w.settings)
	require.NoError(t, err)
	defer signIn.Close()
	assert.Contains(t, signIn.URL, "&prompt=login")
}
