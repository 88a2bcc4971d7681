package layers

import (
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// project holds what each package imports, under the name that the manual has for it.
type project map[string]imports

// imports are those of a package's files for every system, without its tests.
type imports struct {
	packages []string // The project's own.
	outside  []string // Libraries, and Go's standard library.
}

// readProject parses the files itself. The test cache would not notice a change in what `go list` reads.
func readProject(t *testing.T) project {
	code := project{}
	err := fs.WalkDir(os.DirFS(root), ".", func(file string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && holdsNoPackages(entry.Name()):
			return fs.SkipDir
		case strings.HasSuffix(file, ".go"):
			return code.addFile(file)
		default:
			return nil
		}
	})
	require.NoError(t, err)
	return code
}

func holdsNoPackages(folder string) bool {
	isHidden := strings.HasPrefix(folder, ".") && folder != "."
	return isHidden || folder == "testdata" || folder == "node_modules"
}

func (p project) addFile(file string) error {
	parsed, err := parser.ParseFile(token.NewFileSet(), filepath.Join(root, file), nil, parser.ImportsOnly)
	if err != nil {
		return err
	}
	if strings.HasSuffix(file, "_test.go") {
		parsed.Imports = nil // A test may import from any row, but its package must still be in one.
	}
	name := nameOf(path.Dir(file))
	found := p[name]
	for _, spec := range parsed.Imports {
		imported := strings.Trim(spec.Path.Value, `"`)
		if folder, isOwn := strings.CutPrefix(imported, "planday-connect/"); isOwn {
			found.packages = appendOnce(found.packages, nameOf(folder))
		} else {
			found.outside = appendOnce(found.outside, imported)
		}
	}
	p[name] = found
	return nil
}

func nameOf(folder string) string {
	if folder == "." {
		return "main"
	}
	return strings.TrimPrefix(folder, "internal/")
}

func appendOnce(list []string, item string) []string {
	if slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

func (p project) names() []string { return slices.Sorted(maps.Keys(p)) }

// libraries returns every import from outside the project and Go's standard library.
func (p project) libraries() []string {
	var found []string
	for _, name := range p.names() {
		for _, imported := range p[name].outside {
			if host, _, _ := strings.Cut(imported, "/"); strings.Contains(host, ".") {
				found = appendOnce(found, imported)
			}
		}
	}
	return found
}

// chain returns the shortest line of imports from a package to target or to anything in target's folder, or nil.
func (p project) chain(from, target string) []string {
	seen := map[string]bool{from: true}
	for queue := [][]string{{from}}; len(queue) > 0; queue = queue[1:] {
		chain := queue[0]
		last := p[chain[len(chain)-1]]
		for _, imported := range slices.Concat(last.packages, last.outside) {
			longer := append(slices.Clone(chain), imported)
			if imported == target || strings.HasPrefix(imported, target+"/") {
				return longer
			}
			if slices.Contains(last.packages, imported) && !seen[imported] {
				seen[imported] = true
				queue = append(queue, longer)
			}
		}
	}
	return nil
}
