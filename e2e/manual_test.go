//go:build unix

package e2e

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	flagInHelp    = regexp.MustCompile(`(?m)^ +(?:-\w, )?(--[\w-]+)`)
	commandInHelp = regexp.MustCompile(`(?m)^  (\w+) +[A-Z]`)
)

func TestEveryCommandHasExamplesAndIsInTheManual(t *testing.T) {
	t.Parallel()
	u := newUser(t)
	manual, err := os.ReadFile("../docs/commands.md")
	require.NoError(t, err)
	manPage := strings.ReplaceAll(u.mustRun("man"), `\-`, "-")

	var visit func(command string)
	visit = func(command string) {
		help := u.mustRun(strings.Fields(command + " --help")...)
		assert.Regexp(t, `Examples:\n  .*planday-connect`, help, command)
		description, _, _ := strings.Cut(help, "\nUsage:")
		assert.NotRegexp(t, `(?m)^.{81,}$`, description, "a line about %s does not fit a terminal", command)
		for _, match := range flagInHelp.FindAllStringSubmatch(help, -1) {
			assert.Contains(t, string(manual), match[1])
		}
		for _, match := range commandInHelp.FindAllStringSubmatch(help, -1) {
			subcommand := strings.TrimSpace(command + " " + match[1])
			if subcommand == "help" {
				continue
			}
			assert.Contains(t, string(manual), "`"+subcommand)
			assert.Contains(t, manPage, ".SS "+subcommand)
			visit(subcommand)
		}
	}
	visit("")

	allFlags := flagInHelp.FindAllStringSubmatch(u.mustRun("help", "flags"), -1)
	assert.Greater(t, len(allFlags), 20)
	for _, match := range allFlags {
		assert.Contains(t, string(manual), match[1])
	}
	assert.LessOrEqual(t, strings.Count(u.mustRun("--help"), "\n"), 50)
}
