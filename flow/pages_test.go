package flow

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/diagnose"
)

func TestThePageCallsOnlyAProvenCauseTheCause(t *testing.T) {
	failure := diagnose.New(diagnose.Proxy)
	assert.Regexp(t, "^Likely cause: ", failurePage(nil, failure).Points[0])
	assert.Regexp(t, "^Cause: ", failurePage(nil, failure.With(diagnose.ProxyUnreached)).Points[0])
}
