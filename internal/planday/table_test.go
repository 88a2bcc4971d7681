package planday

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestAMalformedRowIsCaught(t *testing.T) {
	const start = "method\tpath\tbasis\tmax_limit\tpersonal\tscopes\tcolour\nGET\t/a\tstated\t50\tyes\ta:read\t-\n"
	_, err := parseOperations(start)
	require.NoError(t, err)

	problems := map[string]string{
		"GET\t/a\tstated\t50\tyes\ta:read":       "it has 6 cells for 7 columns",
		"get\t/a\tstated\t50\tyes\ta:read\t-":    `the column "method" cannot hold "get"`,
		"GET\ta\tstated\t50\tyes\ta:read\t-":     `the column "path" cannot hold "a"`,
		"GET\t/a\tsure\t50\tyes\ta:read\t-":      `the column "basis" cannot hold "sure"`,
		"GET\t/a\tstated\tmany\tyes\ta:read\t-":  `the column "max_limit" cannot hold "many"`,
		"GET\t/a\tstated\t50\ttrue\ta:read\t-":   `the column "personal" cannot hold "true"`,
		"GET\t/a\tstated\t50\tyes\t\t-":          `the column "scopes" cannot hold ""`,
		"GET\t/a\tstated\t50\tyes\ta:read\tblue": `the column "colour" cannot hold "blue"`,
	}
	for row, want := range problems {
		_, err := parseOperations(start + row)
		assert.EqualError(t, err, "operations.tsv, line 3: "+want)
	}
}
