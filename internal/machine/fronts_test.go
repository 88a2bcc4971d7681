package machine

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// The exhaustive linter names a state or an effect that a front leaves out, but only in a switch with no default.
func TestNoDefaultHidesAStateOrAnEffect(t *testing.T) {
	var switches int
	for _, front := range []string{"../../ui", "../cli"} {
		paths, err := filepath.Glob(filepath.Join(front, "*.go"))
		require.NoError(t, err)
		for _, path := range paths {
			files := token.NewFileSet()
			file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
			require.NoError(t, err)

			for node := range ast.Preorder(file) {
				statement, ok := node.(*ast.SwitchStmt)
				if ok && slices.ContainsFunc(statement.Body.List, isCaseOfTheMachine) {
					switches++
					assert.False(t, slices.ContainsFunc(statement.Body.List, isDefault),
						"%s: list every case in place of the default", files.Position(statement.Pos()))
				}
			}
		}
	}
	assert.GreaterOrEqual(t, switches, 4, "each front has one switch for the states and one for the effects")
}

func isDefault(clause ast.Stmt) bool { return clause.(*ast.CaseClause).List == nil }

func isCaseOfTheMachine(clause ast.Stmt) bool {
	return slices.ContainsFunc(clause.(*ast.CaseClause).List, func(value ast.Expr) bool {
		selector, ok := value.(*ast.SelectorExpr)
		if !ok {
			return false
		}
		pkg, ok := selector.X.(*ast.Ident)
		return ok && pkg.Name == "machine"
	})
}
