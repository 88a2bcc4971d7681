package layers

import (
	"go/ast"
	"go/parser"
	"go/token"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A flag, a variable or a command of this program, as a hint would name it.
var commandLineAdvice = regexp.MustCompile("--[a-z]|PLANDAY_\\w+ |`planday-connect ")

func TestOnlyTheEdgeWordsAdvice(t *testing.T) {
	silent := []string{
		"flow", "internal/apiclient", "internal/connection", "internal/httpclient",
		"internal/planday", "internal/store",
	}
	for _, name := range silent {
		paths, err := filepath.Glob(filepath.Join(root, name, "*.go"))
		require.NoError(t, err)
		require.NotEmpty(t, paths, name)
		for _, path := range paths {
			if !strings.HasSuffix(path, "_test.go") {
				assert.Empty(t, adviceIn(t, path), path)
			}
		}
	}
}

func adviceIn(t *testing.T, path string) []string {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
	require.NoError(t, err)
	var found []string
	for node := range ast.Preorder(file) {
		switch node := node.(type) {
		case *ast.BasicLit:
			// The trace writes curl commands, whose flags are curl's.
			if commandLineAdvice.MatchString(node.Value) && !strings.Contains(node.Value, "--data-urlencode") {
				found = append(found, node.Value)
			}
		case *ast.Ident:
			if strings.HasSuffix(node.Name, "Hint") || strings.HasSuffix(node.Name, "LikelyCause") {
				found = append(found, node.Name)
			}
		}
	}
	return found
}
