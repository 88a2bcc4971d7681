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

// Prepare makes the outputs ready for escape sequences, and returns the facts.
// A console that cannot take them counts as a dumb terminal.
func Prepare(getenv func(string) string, outputs ...*os.File) Facts {
	return prepare(Detect(getenv), enableEscapes, outputs)
}

func prepare(facts Facts, enable func(*os.File) error, outputs []*os.File) Facts {
	for _, output := range outputs {
		if err := enable(output); err != nil {
			facts.Dumb = true
			facts.Colors = 0
		}
	}
	return facts
}
