//go:build e2e && unix

package compat

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const allowedFile = "allowed.txt"

// reasonPattern holds the only two grounds for a difference.
var reasonPattern = regexp.MustCompile(`^(Corrected|\d+\.\d+\.\d+ wins): \S`)

// allowance is an indented line of allowed.txt.
type allowance struct {
	version    string
	script     string
	difference string
}

func readAllowances(t *testing.T) []allowance {
	content, err := os.ReadFile(allowedFile)
	require.NoError(t, err)
	var allowances []allowance
	for paragraph := range strings.SplitSeq(string(content), "\n\n") {
		for line := range strings.Lines(paragraph) {
			if !strings.HasPrefix(line, " ") {
				continue
			}
			require.Regexp(t, reasonPattern, paragraph, "a paragraph of %s starts with its reason", allowedFile)
			fields := strings.SplitN(strings.TrimSpace(line), " ", 3)
			require.Len(t, fields, 3, line)
			allowances = append(allowances, allowance{version: fields[0], script: fields[1], difference: fields[2]})
		}
	}
	return allowances
}

// assertAllowed fails unless a script's differences are exactly those that the list gives.
func assertAllowed(t *testing.T, version, script string, differences []string) {
	var allowed []string
	for _, a := range readAllowances(t) {
		if a.version == version && a.script == script {
			allowed = append(allowed, a.difference)
		}
	}
	for _, difference := range differences {
		if !slices.ContainsFunc(allowed, func(pattern string) bool { return covers(pattern, difference) }) {
			t.Errorf("broken promise: %s %s %s", version, script, difference)
		}
	}
	for _, pattern := range allowed {
		if !slices.ContainsFunc(differences, func(difference string) bool { return covers(pattern, difference) }) {
			t.Errorf("%s lists what does not happen: %s %s %s", allowedFile, version, script, pattern)
		}
	}
}

// covers reports whether an allowance, in which * stands for any text, describes a difference.
func covers(pattern, difference string) bool {
	expression := strings.ReplaceAll(regexp.QuoteMeta(pattern), `\*`, ".*")
	return regexp.MustCompile("^" + expression + "$").MatchString(difference)
}

// An allowance for a script that never runs would otherwise stay in the list for ever.
func TestAllowancesNameScriptsThatRun(t *testing.T) {
	for _, a := range readAllowances(t) {
		runs := slices.ContainsFunc(scriptsFor(t, a.version), func(s script) bool { return s.name == a.script })
		assert.True(t, runs, "%s: no script %s runs against %s", allowedFile, a.script, a.version)
	}
}
