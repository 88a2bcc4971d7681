package testkit

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"
)

// DependOnSources makes `go test` discard its cached result when any file of the project changes. The cache cannot see
// what another process reads, such as the compiler or a shell, nor what is read before the first test starts.
func DependOnSources(t testing.TB) {
	t.Helper()
	require.NoError(t, listSources())
}

// listSources opens every folder. For each, the cache records the size and time of all that it holds.
var listSources = sync.OnceValue(func() error {
	root, err := moduleRoot()
	if err != nil {
		return err
	}
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		isForeign := strings.HasPrefix(entry.Name(), ".") || entry.Name() == "node_modules"
		if entry.IsDir() && isForeign && path != root {
			return filepath.SkipDir
		}
		return nil
	})
})

func moduleRoot() (string, error) {
	dir, err := os.Getwd()
	if err != nil {
		return "", err
	}
	for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir, nil
		}
	}
	return "", errors.New("the test is not running inside the module")
}
