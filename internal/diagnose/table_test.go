package diagnose

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"slices"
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

	want := intro + marker + manualTables()
	if *update {
		require.NoError(t, os.WriteFile(path, []byte(want), 0o644))
		return
	}
	assert.Equal(t, want, string(doc))
}

// manualTables writes the table for the manual, whose introduction explains what is abbreviated.
func manualTables() string {
	var out strings.Builder
	for _, section := range tableFor("") {
		fmt.Fprintf(&out, "\n## %s\n\n", section.Title)
		out.WriteString("| What happened | Likely causes, in order | What to do |\n|---|---|---|\n")
		for i, d := range section.Rows {
			id := "`" + string(d.Kind) + "`"
			if d.Exit != ExitFailed {
				id += fmt.Sprintf(", exit %d", d.Exit)
			}
			next := text.Sentence(d.Next)
			if i > 0 && d.Next == section.Rows[i-1].Next {
				next = "As above."
			}
			causes := causesCell(d, section.Rows[:i])
			fmt.Fprintf(&out, "| %s<br>%s | %s | %s |\n", text.Sentence(d.What), id, causes, next)
		}
	}
	return strings.NewReplacer(accessPage, "API Access", "`planday-connect ", "`").Replace(out.String())
}

// causesCell refers to an earlier row in place of repeating its whole list.
func causesCell(d Diagnosis, earlier []Diagnosis) string {
	for _, other := range earlier {
		if len(d.Causes) > 1 && slices.Equal(d.Causes, other.Causes) {
			return fmt.Sprintf("The same as for `%s`.", other.Kind)
		}
	}
	var lines []string
	for _, cause := range d.Causes {
		lines = append(lines, text.Sentence(cause))
	}
	return strings.Join(lines, "<br>")
}
