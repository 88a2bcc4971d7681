package store

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

const damagedInfix = ".damaged-"

func damaged(path, how string) *diagnose.Error {
	const maxLength = 160
	how = text.Safe(text.Truncate(how, maxLength))
	return diagnose.Newf(diagnose.Damaged, "%s is damaged (%s)", text.Safe(path), how)
}

// setAside moves a damaged file out of the way. It may still hold a token, so it is never deleted.
func (s *Store) setAside(path string, cause error) error {
	aside := path + damagedInfix + time.Now().UTC().Format("20060102T150405.000000")
	if err := s.disk().Rename(path, aside); err != nil {
		return diskError(err)
	}
	return diagnose.Newf(diagnose.From(cause).Kind, "%s, and was set aside as %s", cause, filepath.Base(aside))
}

// DamagedFile is a profile's file that was set aside, and may still hold a refresh token.
type DamagedFile struct {
	Path     string
	Accounts []string // The keyring entries that it names, as far as it can be read.
}

// DamagedFiles returns what has been set aside of one profile.
func (s *Store) DamagedFiles(name string) []DamagedFile {
	// As newAccount writes them. The file is searched as text, since it may not parse.
	account := regexp.MustCompile(`"([\w.-]+-[A-Z2-7]{10})"`)
	var files []DamagedFile
	for _, path := range filesWithPrefix(s.profilesDir(), name+".json"+damagedInfix) {
		file := DamagedFile{Path: path}
		doc, _ := s.readText(path) // Then it names none.
		for _, match := range account.FindAllStringSubmatch(doc, -1) {
			file.Accounts = append(file.Accounts, match[1])
		}
		files = append(files, file)
	}
	return files
}

// filesWithPrefix finds none in a folder that cannot be read.
func filesWithPrefix(dir, prefix string) []string {
	entries, _ := os.ReadDir(dir)
	var paths []string
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}
