package diagnose

import (
	"encoding/json"
	"errors"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAdviceToSignInAgainNamesTheProfile(t *testing.T) {
	kinds := []Kind{NotConnected, RefreshRefused, NothingToRefresh, KeyringEntryGone, APIUnauthorized}
	for _, kind := range kinds {
		assert.Contains(t, Explain(&Error{Kind: kind, Profile: "acme"}).Next, "`planday-connect login --profile acme`")
		assert.Contains(t, Explain(New(kind)).Next, "`planday-connect login`")
	}
}

func TestAdviceOnADamagedProfileNamesEveryWayOut(t *testing.T) {
	next := Explain(&Error{Kind: Damaged, Profile: "acme"}).Next
	assert.Contains(t, next, "correct the file")
	assert.Contains(t, next, "`planday-connect login --replace --profile acme`")
	assert.Contains(t, next, "`planday-connect profiles remove acme`")
}

func TestAnErrorHoldsNoAdvice(t *testing.T) {
	err := OAuth(Exchange, "invalid_grant", "too late")
	err.Code = &CodeFacts{MaxAge: time.Second, Lifetime: time.Minute, PKCE: true}
	assert.EqualError(t, err, `the server refused the code (invalid_grant); the server says "too late"`)
	assert.Contains(t, Explain(err).Next, "try --minimal")
}

func TestAddingAFactLeavesTheOriginalAlone(t *testing.T) {
	original := New(Busy)
	From(original).Profile = "acme"
	assert.Empty(t, original.Profile)
}

func TestAFailureNeverExitsWithZero(t *testing.T) {
	assert.Equal(t, ExitFailed, Explain(New(NoKeys)).Exit)
	assert.Equal(t, ExitFailed, Explain(errors.New("anything")).Exit)
}

func TestACheckIsWrittenWithItsAdvice(t *testing.T) {
	check := CheckOf("id_token", Warn, New(NoIDToken))
	assert.Equal(t, "no id_token came, so nothing says who signed in", check.Message)

	doc, err := json.Marshal(check)
	require.NoError(t, err)
	const advice = ". Likely: the openid scope was not granted, or this is the reply to a refresh." +
		" Next: request the openid scope"
	assert.JSONEq(t, `{"id":"id_token","status":"warn","message":"`+check.Message+advice+`"}`, string(doc))
}
