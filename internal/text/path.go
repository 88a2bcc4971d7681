package text

import (
	"os"
	"path/filepath"
	"strings"
)

// homeWords are what a shell turns into the home folder, and a dotenv file or a service's settings do not.
var homeWords = []string{"~", "$HOME", "${HOME}"}

// Path returns the file that a user means by a path, wherever they gave it. One that exists
// under exactly that name is meant. Any other is read as ExpandPath does.
func Path(given string) string {
	if _, err := os.Lstat(given); err == nil {
		return given
	}
	return ExpandPath(given)
}

// ExpandPath does a shell's part for a path that no shell has read. It removes the blanks and quotes around it and
// the backslashes before spaces, and expands a leading ~ or $HOME if there is a home folder.
func ExpandPath(given string) string {
	path := strings.ReplaceAll(Trim(given), `\ `, " ")
	rest, inHome := CutHome(path)
	home, err := os.UserHomeDir()
	if !inHome || err != nil {
		return path
	}
	return filepath.Join(home, rest)
}

// CutHome returns what follows a leading ~ or $HOME, and whether the path starts with one.
func CutHome(path string) (rest string, found bool) {
	for _, word := range homeWords {
		rest, found := strings.CutPrefix(path, word)
		if found && (rest == "" || os.IsPathSeparator(rest[0])) {
			return rest, true
		}
	}
	return path, false
}
