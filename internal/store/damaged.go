package store

import (
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

const damagedInfix = ".damaged-"

func damaged(path, how string) error {
	return diagnose.Newf(diagnose.Damaged, "%s is damaged (%s)", text.Safe(path), how)
}

// setAside keeps a damaged file that is about to be replaced or removed, since it may hold a token. It is copied
// and not moved: if the write then failed, a missing file would send the next command to another connection.
func (s *Store) setAside(path string) error {
	aside := path + damagedInfix + time.Now().UTC().Format("20060102T150405.000000")
	if followLink(path) != path { // What is behind a link could be any file, and must not be written over.
		if err := s.rename(path, aside); err != nil {
			return diskError(err)
		}
		return nil
	}

	file, err := s.disk().OpenFile(path, os.O_RDONLY)
	if err != nil {
		return diskError(err)
	}
	defer file.Close()
	content, err := io.ReadAll(file)
	if err != nil {
		return diskError(err)
	}

	if err := s.createFile(aside, string(content)); err != nil {
		return diskError(err)
	}
	s.syncFolder(filepath.Dir(aside))
	return nil
}

// DamagedFile is a profile's file that was set aside, and may still hold a refresh token.
type DamagedFile struct {
	Path     string
	Accounts []string // The keyring entries that it names, as far as it can be read.
}

// DamagedFiles returns what has been set aside of one profile, or of all if name is empty.
func (s *Store) DamagedFiles(name string) []DamagedFile {
	// This matches the names that newAccount makes. The file is searched as text, since it may not parse.
	account := regexp.MustCompile(`"([\w.-]+-[A-Z2-7]{10})"`)
	var files []DamagedFile
	for _, path := range filesWithPrefix(s.profilesDir(), name) {
		owner, _, isAside := strings.Cut(filepath.Base(path), ".json"+damagedInfix)
		if !isAside || name != "" && owner != name {
			continue
		}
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
