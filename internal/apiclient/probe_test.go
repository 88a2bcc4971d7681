package apiclient

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
)

func TestProbeTriesOnlyHarmlessReads(t *testing.T) {
	statuses := []int{http.StatusOK, http.StatusForbidden, http.StatusNotFound}
	api := newRecordingAPI(t, func(w http.ResponseWriter, _ *http.Request, call int) {
		w.WriteHeader(statuses[call-1])
		fmt.Fprint(w, `{"title":"private"}`)
	})
	scopes := []string{"shift:read", "shift:delete", "ssn:read", "payroll:read", "department:read", "skill:read"}
	wantOutcomes := []string{
		planday.Works, planday.NotProbed, planday.NotProbed, planday.NotProbed, planday.Forbidden, planday.NotProbed,
	}

	var findings []planday.Finding
	start := time.Now()
	err := api.Probe(t.Context(), scopes, func(finding planday.Finding) { findings = append(findings, finding) })
	require.NoError(t, err)

	assert.Len(t, api.calls, 3)
	assert.GreaterOrEqual(t, time.Since(start), 200*time.Millisecond, "three calls at no more than ten a second")
	for i, want := range wantOutcomes {
		assert.Equal(t, want, findings[i].Outcome, scopes[i])
	}
	assert.Contains(t, findings[5].Detail, "a guess")
	assert.NotContains(t, fmt.Sprint(findings), "private")
}
