//go:build e2e && unix

package compat

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// script is a file in testdata/scripts. Its folder names the release that it was written against.
type script struct {
	path  string
	name  string
	since string
}

func TestScripts(t *testing.T) {
	forEachRelease(t, func(t *testing.T, version string, old, today build) {
		for _, s := range scriptsFor(t, version) {
			t.Run(s.name, func(t *testing.T) {
				t.Parallel()
				before := runScript(t, s.path, old, old)
				if s.since == version {
					requireStatedCodes(t, before)
				}
				after := runScript(t, s.path, today, old)
				assertAllowed(t, version, s.name, compareSteps(t, before, after))
			})
		}
	})
}

// scriptsFor returns the scripts that were written against a release or an earlier one.
func scriptsFor(t *testing.T, version string) []script {
	paths, err := filepath.Glob("testdata/scripts/*/*.sh")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	var scripts []script
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".sh")
		since := filepath.Base(filepath.Dir(path))
		if position(t, since) <= position(t, version) {
			scripts = append(scripts, script{path: path, name: name, since: since})
		}
	}
	return scripts
}

func position(t *testing.T, version string) int {
	i := slices.IndexFunc(releases, func(r release) bool { return r.version == version })
	require.NotEqual(t, -1, i, "%s is not in releases.txt", version)
	return i
}

// requireStatedCodes catches a mistaken script, which would fail alike with both programs and so prove nothing.
func requireStatedCodes(t *testing.T, steps []step) {
	for _, s := range steps {
		assert.Equal(t, s.wantCode, s.code, "the release's own exit code for %s:\n%s", s.name, s.stderr)
	}
	if t.Failed() {
		t.FailNow()
	}
}

func compareSteps(t *testing.T, before, after []step) []string {
	require.Equal(t, stepNames(before), stepNames(after))
	var differences []string
	for i, old := range before {
		today := after[i]
		if old.code != today.code && today.stderr != "" {
			t.Logf("today's stderr for %s:\n%s", today.name, today.stderr)
		}
		for _, difference := range compareStep(old, today) {
			differences = append(differences, old.name+": "+difference)
		}
	}
	return differences
}

func stepNames(steps []step) []string {
	var names []string
	for _, s := range steps {
		names = append(names, s.name)
	}
	return names
}
