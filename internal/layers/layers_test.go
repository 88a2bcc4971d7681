// Package layers holds only tests: they keep each package from learning what docs/architecture.md says it must not.
package layers

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	root      = "../.."
	keyring   = "github.com/zalando/go-keyring"
	styles    = "github.com/charmbracelet/lipgloss"
	bubbleTea = "github.com/charmbracelet/bubbletea"
	store     = "planday-connect/internal/store"
	sandbox   = "planday-connect/internal/sandbox"
)

func TestWhatAPackageMustNotLink(t *testing.T) {
	forbidden := map[string][]string{
		"config":                  {keyring, store, styles},
		"flow":                    {keyring, store, styles},
		"internal/apiclient":      {keyring, store, styles, "planday-connect/flow"},
		"internal/planday":        {keyring, store, styles, "planday-connect/internal/httpclient"},
		"internal/inspect":        {keyring, store, styles, "planday-connect/flow"},
		"internal/connection":     {styles},
		"internal/signin":         {styles},
		"internal/machine":        {styles, "planday-connect/internal/text"},
		"internal/phone":          {keyring, styles},
		"internal/profile":        {keyring, styles},
		"internal/extract":        {keyring, styles, "planday-connect/internal/planday"},
		"internal/qr":             {"planday-connect/flow"},
		"internal/desktop":        {"planday-connect/flow"},
		"internal/identityserver": {keyring, styles, sandbox, "planday-connect/internal/inspect"},
		"internal/doctor":         {styles},
		"internal/sandbox":        {keyring, styles},
		"internal/snippet":        {keyring, styles},
		"internal/theme":          {keyring, "planday-connect/flow"},
		"internal/view":           {bubbleTea},
	}
	for name, others := range forbidden {
		linked, err := exec.Command("go", "list", "-deps", "planday-connect/"+name).Output()
		require.NoError(t, err)
		for _, other := range others {
			assert.NotContains(t, strings.Fields(string(linked)), other, "%s links it", name)
		}
	}
}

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
