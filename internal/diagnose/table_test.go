package diagnose

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/text"
)

var update = flag.Bool("update", false, "rewrite the tables in docs/troubleshooting.md")

func TestEveryKindHasOneWholeRow(t *testing.T) {
	rows := map[Kind]int{Usage: 1, Cancelled: 1, Other: 1} // Each of these words itself.
	for _, section := range tableFor("") {
		for _, d := range section.Rows {
			rows[d.Kind]++
			assert.Equal(t, 1, rows[d.Kind], d.Kind)
			assert.NotEmpty(t, d.What, d.Kind)
			assert.NotEmpty(t, d.Next, d.Kind)
			if d.Exit != ExitUsage && d.Exit != ExitCancelled { // The user knows what caused those.
				assert.NotEmpty(t, d.Causes, d.Kind)
			}
		}
	}
	file, err := parser.ParseFile(token.NewFileSet(), "kind.go", nil, 0)
	require.NoError(t, err)
	for _, spec := range file.Decls[1].(*ast.GenDecl).Specs {
		kind, err := strconv.Unquote(spec.(*ast.ValueSpec).Values[0].(*ast.BasicLit).Value)
		require.NoError(t, err)
		assert.Contains(t, rows, Kind(kind))
	}
}

func TestAnErrorCodeMeansWhatItsStageSays(t *testing.T) {
	assert.Equal(t, ExitFailed, Explain(OAuth(Exchange, "invalid_grant", "")).Exit)
	assert.Equal(t, ExitNotConnected, Explain(OAuth(Refresh, "invalid_grant", "")).Exit)
	assert.Equal(t, UnknownApp, OAuth(Revoke, "invalid_client", "").Kind)
	assert.Equal(t, ServerError, OAuth(Authorize, "temporarily_unavailable", "").Kind)
	assert.Equal(t, OtherOAuthError, OAuth(Authorize, "no-answer", "").Kind,
		"a server cannot pick one of this program's own rows")
}

func TestTheManualAgreesWithTheTable(t *testing.T) {
	const path = "../../docs/troubleshooting.md"
	const marker = "<!-- The rest is written by: go test ./internal/diagnose -update -->\n"
	doc, err := os.ReadFile(path)
	require.NoError(t, err)
	intro, _, found := strings.Cut(string(doc), marker)
	require.True(t, found)

	var want strings.Builder
	want.WriteString(intro + marker)
	for _, section := range tableFor("") {
		fmt.Fprintf(&want, "\n## %s\n\n", section.Title)
		want.WriteString("| What happened | Likely causes, in order | What to do | Exit |\n|---|---|---|---|\n")
		for _, d := range section.Rows {
			var causes []string
			for _, cause := range d.Causes {
				causes = append(causes, text.Sentence(cause))
			}
			fmt.Fprintf(&want, "| %s<br>`%s` | %s | %s | %d |\n",
				text.Sentence(d.What), d.Kind, strings.Join(causes, "<br>"), text.Sentence(d.Next), d.Exit)
		}
	}
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(want.String()), 0o644))
		return
	}
	assert.Equal(t, want.String(), string(doc))
}
