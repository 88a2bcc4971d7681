//go:build e2e && unix

package compat

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/require"

	"planday-connect/internal/testkit"
)

var (
	releases   []release // Oldest first.
	buildToday func() (build, error)
)

// release is a line of releases.txt.
type release struct {
	version string
	commit  string
	build   func() (build, error) // It builds once, however many tests ask.
}

// build is a source tree and the program made from it.
type build struct {
	source  string
	program string
}

func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "planday-connect-compat")
	if err != nil {
		log.Fatal(err)
	}
	releases, err = readReleases(dir)
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	buildToday = sync.OnceValues(func() (build, error) { return compile("..", filepath.Join(dir, "today")) })
	m.Run()
}

func readReleases(buildDir string) ([]release, error) {
	content, err := os.ReadFile("releases.txt")
	if err != nil {
		return nil, err
	}
	const hashLength = 40
	var list []release
	for line := range strings.Lines(string(content)) {
		fields := strings.Fields(line)
		if len(fields) == 0 || strings.HasPrefix(line, "#") {
			continue
		}
		if len(fields) != 2 || len(fields[1]) != hashLength {
			return nil, fmt.Errorf("releases.txt: %q is not a version and a full hash", line)
		}
		r := release{version: fields[0], commit: fields[1]}
		dir := filepath.Join(buildDir, r.version)
		r.build = sync.OnceValues(func() (build, error) { return buildCommit(r.commit, dir) })
		list = append(list, r)
	}
	return list, nil
}

// forEachRelease runs a subtest for every release, in parallel.
func forEachRelease(t *testing.T, test func(t *testing.T, version string, old, today build)) {
	t.Parallel()
	testkit.DependOnSources(t)
	require.NotEmpty(t, releases)
	for _, r := range releases {
		t.Run(r.version, func(t *testing.T) {
			t.Parallel()
			skipIfMissing(t, r)
			old, err := r.build()
			require.NoError(t, err)
			today, err := buildToday()
			require.NoError(t, err)
			test(t, r.version, old, today)
		})
	}
}

func skipIfMissing(t *testing.T, r release) {
	_, err := output("..", "git", "cat-file", "-e", r.commit+"^{commit}")
	if err == nil {
		return
	}
	message := fmt.Sprintf("this clone lacks release %s (%s); try `git fetch --unshallow`", r.version, r.commit)
	if os.Getenv("REQUIRE_RELEASES") != "" { // The test cache would not see a variable that was read at start-up.
		t.Fatalf("%s\n%v", message, err)
	}
	t.Skip(message)
}

func buildCommit(commit, dir string) (build, error) {
	source := filepath.Join(dir, "source")
	archive := filepath.Join(dir, "source.tar")
	if err := os.MkdirAll(source, 0o700); err != nil {
		return build{}, err
	}
	if _, err := output("..", "git", "archive", "--output", archive, commit); err != nil {
		return build{}, err
	}
	if _, err := output(source, "tar", "-xf", archive); err != nil {
		return build{}, err
	}
	return compile(source, dir)
}

// compile uses -trimpath so that Go's cache serves a release again, although its folder is new at each run.
func compile(source, dir string) (build, error) {
	program := filepath.Join(dir, "bin", "planday-connect")
	_, err := output(source, "go", "build", "-trimpath", "-buildvcs=false", "-o", program, ".")
	return build{source: source, program: program}, err
}

// output runs a build tool in a folder and returns its stdout.
func output(dir, name string, args ...string) (string, error) {
	var stderr strings.Builder
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0", "GOWORK=off")
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", cmd, err, &stderr)
	}
	return string(stdout), nil
}
