package store

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// A rescue file holds one refresh token that is not saved in any profile. Only its owner can read it.
const rescuePrefix = "planday-refresh-token-"

// Stash writes a rescue file in the store's own folder, for a token that is on its way into a profile.
func (s *Store) Stash(refreshToken string) (path string, err error) {
	if err := s.disk().MkdirAll(s.Dir); err != nil {
		return "", diskError(err)
	}
	return s.createRescueFile(s.Dir, refreshToken)
}

// Rescue writes a rescue file in the first writable folder. Previous is the connection's earlier rescue file, or
// empty. It is reused if possible, since the user knows its name, and otherwise deleted once the new one is written.
func (s *Store) Rescue(refreshToken, previous string) (path string, err error) {
	isStashed := filepath.Dir(previous) == filepath.Clean(s.Dir)
	if previous != "" && !isStashed {
		if err := s.replaceFile(previous, refreshToken+"\n"); err == nil {
			return previous, nil
		}
	}

	err = errors.New("there is no folder for a rescue file")
	for _, dir := range s.rescueDirs() {
		path, err = s.createRescueFile(dir, refreshToken)
		if err == nil {
			break
		}
	}
	if err == nil && previous != "" && previous != path {
		_ = s.RemoveRescueFile(previous) // If it stays, it is listed like any other.
	}
	return path, err
}

func (s *Store) rescueDirs() []string {
	dirs := slices.Concat(s.RescueDirs, []string{s.Dir})
	return slices.DeleteFunc(dirs, func(dir string) bool { return dir == "" })
}

// createRescueFile names the file after a few bits of the token's hash, so that one token gets one file.
func (s *Store) createRescueFile(dir, refreshToken string) (string, error) {
	hash := sha256.Sum256([]byte(refreshToken))
	path := filepath.Join(dir, fmt.Sprintf("%s%d.txt", rescuePrefix, binary.BigEndian.Uint32(hash[:])))
	content := refreshToken + "\n"

	err := s.createFile(path, content)
	created := err == nil
	if !created && !errors.Is(err, fs.ErrExist) {
		return "", diskError(err)
	}
	if err := s.readBack(path, content); err != nil {
		if created && errors.Is(err, errNotReadBack) {
			_ = s.disk().Remove(path)
		}
		return "", diskError(err)
	}
	s.syncFolder(dir)
	return path, nil
}

// RemoveRescueFile deletes a rescue file whose token is now in a profile, or no longer works.
func (s *Store) RemoveRescueFile(path string) error { return s.removeFile(path) }

// RescueFiles returns the rescue files that this user can read.
func (s *Store) RescueFiles() []string {
	var paths []string
	for _, dir := range s.rescueDirs() {
		for _, path := range filesWithPrefix(dir, rescuePrefix) {
			if !slices.Contains(paths, path) && s.isReadableFile(path) {
				paths = append(paths, path)
			}
		}
	}
	return paths
}

// isReadableFile keeps out what other users have left in the temporary folder.
func (s *Store) isReadableFile(path string) bool {
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() {
		return false
	}
	_, err = s.readText(path)
	return err == nil
}
