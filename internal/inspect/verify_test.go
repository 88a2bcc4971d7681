package inspect_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/token"
)

// failingVerifier fails the checks with these IDs.
type failingVerifier []string

func (failingVerifier) Resolve(context.Context) error { return nil }

func (v failingVerifier) VerifyToken(context.Context, token.JWT) diagnose.Checks {
	var checks diagnose.Checks
	for _, id := range v {
		checks.Addf(id, diagnose.Fail, "it is wrong")
	}
	return checks
}

func TestTheHintForAnUntrustedTokenFitsWhatFailed(t *testing.T) {
	for want, verifier := range map[string]failingVerifier{
		"copy it again":    {"signature"},
		"with --issuer":    {"signature", "issuer"},
		"with --client-id": {"audience"},
	} {
		diagnosis := diagnose.Explain(read(t, response).Verify(t.Context(), verifier))
		assert.Equal(t, diagnose.ExitSecurity, diagnosis.Exit)
		assert.Contains(t, diagnosis.Next, want)
		assert.Len(t, diagnosis.Causes, 1)
	}
}
