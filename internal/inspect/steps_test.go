package inspect_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/inspect"
)

// faults returns the IDs of the comparisons between steps that did not pass.
func faults(report *inspect.Report) []string {
	var ids []string
	for _, check := range report.Checks.WithStatus(diagnose.Warn, diagnose.Fail) {
		if strings.HasPrefix(check.ID, "flow.") {
			ids = append(ids, check.ID)
		}
	}
	return ids
}

func lines(parts ...string) string { return strings.Join(parts, "\n") }

func TestInterleavedSignInsHaveNoFalseMismatch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sharesState := rapid.Bool().Draw(t, "shares state")
		var pending [][]string
		for n := range rapid.IntRange(2, 5).Draw(t, "sign-ins") {
			s := newSignIn(n)
			s.redirect += strings.Repeat("2", n%2)
			s.sentRedirect = s.redirect
			s.refused = rapid.Bool().Draw(t, "refused")
			if sharesState {
				s.state = "fixed"
				s.returnedState = "fixed"
			}
			pending = append(pending, s.lines()[:rapid.IntRange(1, 4).Draw(t, "steps before it is given up")])
		}

		var log []string
		for len(pending) > 0 {
			i := rapid.IntRange(0, len(pending)-1).Draw(t, "next")
			log = append(log, pending[i][0])
			pending[i] = pending[i][1:]
			pending = slices.DeleteFunc(pending, func(rest []string) bool { return len(rest) == 0 })
		}
		report, err := inspect.Read(lines(log...), expected)
		require.NoError(t, err)
		require.Empty(t, faults(report), lines(log...))
		require.Len(t, report.Steps, len(log), lines(log...))
	})
}
