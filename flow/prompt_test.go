package flow_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

func TestPromptIsSentOnlyIfAskedFor(t *testing.T) {
	s := prepare(t).start()
	assert.NotContains(t, s.URL, "prompt")
	s.complete()

	s = prepare(t)
	s.options.Prompt = "login consent"
	assert.Contains(t, s.start().complete(), "Connected")
	assert.Regexp(t, "&prompt=login%20consent$", s.URL)
}

func TestPromptNoneWithNobodySignedIn(t *testing.T) {
	s := prepare(t)
	s.client = newClient(t, testkit.NewSandbox(t, sandbox.Options{}).URL)
	s.options.Prompt = "none"
	assert.Contains(t, s.start().complete(), "login_required")
	assert.Contains(t, diagnose.Explain(s.err).Next, "--prompt none")
}
