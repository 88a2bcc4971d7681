package cli

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
)

// diagnoseWithoutProfiles runs a command that must fail before it uses the network.
func diagnoseWithoutProfiles(t *testing.T, refreshToken string, args ...string) *diagnose.Diagnosis {
	t.Helper()
	variables := map[string]string{
		"PLANDAY_CONNECT_HOME": t.TempDir(),
		refreshTokenVariable:   refreshToken,
	}
	root := newRootCommand(&app{getenv: func(name string) string { return variables[name] }})
	root.SetArgs(args)
	err := root.Execute()
	require.Error(t, err)
	return diagnose.Explain(err)
}

func TestCommandsThatNeedAProfileSayWhyTheEnvironmentsTokenIsNotUsed(t *testing.T) {
	for _, command := range []string{"refresh", "revoke", "env"} {
		t.Run(command, func(t *testing.T) {
			got := diagnoseWithoutProfiles(t, "a-token", command)
			assert.Equal(t, diagnose.ExitNotConnected, got.Exit)
			require.Len(t, got.Causes, 1)
			assert.Contains(t, got.Causes[0], "PLANDAY_REFRESH_TOKEN is set")
			assert.Contains(t, got.Next, "login --with-refresh-token")

			unset := diagnoseWithoutProfiles(t, "", command)
			assert.Contains(t, unset.Causes[0], "nobody has signed in")

			named := diagnoseWithoutProfiles(t, "a-token", command, "--profile", "acme")
			assert.Contains(t, named.Causes[0], "nobody has signed in")
		})
	}
}
