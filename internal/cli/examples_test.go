package cli

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestOnWindowsNoExampleNeedsAPOSIXShell(t *testing.T) {
	// Windows PowerShell has no < or &&, and its curl is another command.
	const posixOnly = `<|&&|\$\(| @-|\b(eval|source|umask|grep|curl) `
	root := newRootCommand(&app{})
	adaptExamples(root, "windows")
	for _, cmd := range append(root.Commands(), root) {
		assert.NotRegexp(t, posixOnly, cmd.Example, "%s needs an entry in powerShellExamples", cmd.Name())
	}
}
