package cli

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"planday-connect/internal/connection"
	"planday-connect/internal/diagnose"
)

func TestProfilesCheckBlamesOnlyWhatItFound(t *testing.T) {
	causesOf := func(kinds ...diagnose.Kind) []string {
		var entries []checkJSON
		var results []connection.CheckResult
		for _, kind := range kinds {
			result := connection.CheckResult{Status: connection.CheckRefused, Err: diagnose.New(kind)}
			results = append(results, result)
			entries = append(entries, newCheckEntry(result))
		}
		diagnosis := diagnose.Explain(checkError(entries, results))
		assert.Equal(t, diagnose.ExitNotConnected, diagnosis.Exit)
		return diagnosis.Causes
	}

	const damaged = "the file was edited or only partly copied"
	assert.Equal(t, []string{damaged}, causesOf(diagnose.Damaged, diagnose.Damaged))
	assert.Equal(t, []string{"the refresh token was revoked; for another connection, " + damaged},
		causesOf(diagnose.RefreshRefused, diagnose.Damaged))
}
