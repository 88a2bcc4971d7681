package desktop

import (
	"os"

	"github.com/charmbracelet/x/term"
)

// IsTerminal reports whether file is a terminal.
func IsTerminal(file *os.File) bool { return term.IsTerminal(file.Fd()) }

// Columns returns a terminal's width, or zero if file has none.
func Columns(file *os.File) int {
	width, _, err := term.GetSize(file.Fd())
	if err != nil {
		return 0
	}
	return width
}
