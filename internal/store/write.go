package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

// pendingSuffix marks a file that is being written. Writers hold a lock, so one fixed
// name is enough, and a killed process leaves no growing pile of tokens behind.
const pendingSuffix = ".new"

var (
	errNotReadBack = errors.New("reading the file back did not give what was written")
	errHalfWritten = errors.New("the file is only partly overwritten")
)

func writeJSON[T any](s *Store, path string, value T) error {
	doc, err := text.JSON(value)
	if err != nil {
		return diskError(err)
	}
	if len(doc) > text.MaxSize { // It could not be read again.
		return diskError(text.ErrTooLarge)
	}
	return s.replaceFile(path, doc)
}

// replaceFile replaces path in one step, and returns once that would survive a power cut and has been read back.
func (s *Store) replaceFile(path, content string) error {
	pending := path + pendingSuffix
	_ = s.disk().Remove(pending) // A leftover might have other permissions. If it stays, the next line says so.
	if err := s.createFile(pending, content); err != nil {
		return diskError(err)
	}
	// Verify the new file before it replaces the old one.
	err := s.readBack(pending, content)
	if err == nil {
		err = s.commit(path, content)
	}
	if err == nil {
		return nil
	}
	if !errors.Is(err, errHalfWritten) { // Then the pending file is the only whole one.
		_ = s.disk().Remove(pending)
	}
	return diskError(err)
}

func (s *Store) readBack(path, want string) error {
	got, err := s.readText(path)
	if err == nil && got != want {
		return errNotReadBack
	}
	return err
}

// finishPending puts a whole pending write in its place, if there is one.
func (s *Store) finishPending(path string) error {
	_, found, err := s.readPending(path)
	if !found {
		return err
	}
	content, err := s.readText(path + pendingSuffix)
	if err == nil {
		err = s.commit(path, content)
	}
	if err != nil {
		return diskError(err)
	}
	return nil
}

// commit moves the pending file, which holds content, to path. If path is a link, its target is replaced, so that
// other readers of the target get the new token too.
func (s *Store) commit(path, content string) error {
	pending := path + pendingSuffix
	target := followLink(path)
	renameErr := s.rename(pending, target)
	if renameErr == nil {
		return nil
	}

	// A file that is mounted on its own, or linked from another disk, can only be overwritten.
	// Meanwhile readers take the pending file.
	file, err := s.disk().OpenFile(target, os.O_WRONLY|os.O_TRUNC)
	if err != nil && target != path { // The file behind the link is read-only, so the link gives way.
		return s.rename(pending, path)
	}
	if err != nil {
		return renameErr
	}
	if err := writeAndClose(file, content); err != nil {
		return fmt.Errorf("%w: %w", errHalfWritten, err)
	}
	_ = s.disk().Remove(pending) // If it stays, it says the same as the file.
	return nil
}

// overwriteProfile writes p over a file in one call. It pads the JSON instead of truncating the file, so that the file
// is never empty, even if the process is killed.
func (s *Store) overwriteProfile(path string, p profile.Profile) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	doc, err := jsonToFit(p, int(info.Size()))
	if err != nil {
		return err
	}
	file, err := s.disk().OpenFile(path, os.O_WRONLY)
	if err != nil {
		return err
	}
	padding := max(int(info.Size())-len(doc), 0)
	return writeAndClose(file, doc+strings.Repeat(" ", padding))
}

// jsonToFit leaves out the indentation and the cached keys if the file would otherwise have to grow.
func jsonToFit(p profile.Profile, size int) (string, error) {
	doc, err := text.JSON(p)
	if err != nil || len(doc) <= size {
		return doc, err
	}
	p.Keys = nil
	compact, err := json.Marshal(p)
	return string(compact), err
}

func followLink(path string) string {
	info, err := os.Lstat(path)
	if err != nil || info.Mode()&fs.ModeSymlink == 0 {
		return path
	}
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return path
	}
	return target
}

func (s *Store) rename(from, to string) error {
	err := s.disk().Rename(from, to)
	if err == nil {
		s.syncFolder(filepath.Dir(to))
	}
	return err
}
