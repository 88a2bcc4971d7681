//go:build e2e && unix

package compat

import (
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	commandLine = regexp.MustCompile(`(?m)^  ([a-z][a-z-]*) +[A-Z]`)
	flagLine    = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[a-z-]+)(\[=\w+\]| \w+)?  `)
)

// flagValue parses as a string and as a duration. Nothing uses it, because --help comes first.
const flagValue = "1s"

// helpPage is what one command's --help printed.
type helpPage struct {
	command []string
	text    string
}

func TestCommandsAndFlags(t *testing.T) {
	forEachRelease(t, func(t *testing.T, _ string, old, today build) {
		pages := readHelp(t, old, nil)
		require.Greater(t, len(pages), 1, "no command was found in the help")
		global := globalFlags(pages)
		require.Contains(t, global, "--json")

		for _, page := range pages {
			name := strings.Join(append([]string{"planday-connect"}, page.command...), " ")
			args := slices.Concat(page.command, []string{"--help"}, flagsIn(page.text), global)
			printed, err := runProgram(t, today, args)
			if assert.NoError(t, err, "%s refuses a flag: %s", name, printed) {
				// An unknown command gets its parent's help, and exit 0.
				assert.Contains(t, printed, "Usage:\n  "+name+" ", "%s is gone", name)
			}
		}
	})
}

// readHelp returns the help of a command and of all commands under it.
func readHelp(t *testing.T, b build, command []string) []helpPage {
	text, err := runProgram(t, b, slices.Concat(command, []string{"--help"}))
	require.NoError(t, err, text)
	pages := []helpPage{{command: command, text: text}}
	for _, match := range commandLine.FindAllStringSubmatch(text, -1) {
		pages = append(pages, readHelp(t, b, slices.Concat(command, match[1:]))...)
	}
	return pages
}

// globalFlags returns the flags that every command accepts, although each page lists only some.
func globalFlags(pages []helpPage) []string {
	var flags []string
	for _, page := range pages {
		_, section, _ := strings.Cut(page.text, "Global Flags:")
		flags = append(flags, flagsIn(section)...)
	}
	slices.Sort(flags)
	return slices.Compact(flags)
}

// flagsIn returns an argument for each way of writing each flag in a help text.
func flagsIn(help string) []string {
	var args []string
	for _, match := range flagLine.FindAllStringSubmatch(help, -1) {
		short, long, placeholder := match[1], match[2], match[3]
		isValueOptional := strings.HasPrefix(placeholder, "[")
		for _, name := range strings.Fields(short + " " + long) {
			if placeholder != "" {
				args = append(args, name+"="+flagValue)
			}
			if placeholder == "" || isValueOptional {
				args = append(args, name)
			}
		}
	}
	return args
}

func runProgram(t *testing.T, b build, args []string) (string, error) {
	cmd := exec.CommandContext(t.Context(), b.program, args...)
	cmd.Dir = t.TempDir()
	cmd.Env = environment(cmd.Dir)
	printed, err := cmd.CombinedOutput()
	return string(printed), err
}
