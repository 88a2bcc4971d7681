package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode/utf8"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// format is the version of the files written here. Raise it, with a migration and a
// fixture in testdata, for any change that an older release would misread or drop.
const format = 1

// pendingSuffix marks a file that is being written. Writers hold a lock, so one fixed
// name is enough, and a killed process leaves no growing pile of tokens behind.
const pendingSuffix = ".new"

// readFile reads a versioned JSON file. It returns fs.ErrNotExist if there is none.
func readFile[T any](path string, into *T, version *int) error {
	doc, err := text.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fs.ErrNotExist
	case err != nil && !errors.Is(err, text.ErrTooLarge):
		return diskError(err)
	}
	if err = json.Unmarshal([]byte(doc), into); err == nil && *version == format && utf8.ValidString(doc) {
		return nil
	}
	// The version is read on its own, because the rest of a newer file may have any shape.
	var head struct{ Format int }
	if json.Unmarshal([]byte(doc), &head) == nil && head.Format > format {
		return diagnose.Newf(diagnose.NewerFormat, "%s has format %d, and this release reads up to format %d", text.Safe(path), head.Format, format)
	}
	syntax, malformed := errors.AsType[*json.SyntaxError](err)
	switch {
	case !utf8.ValidString(doc):
		return damaged(path, "it is not in UTF-8 or UTF-16")
	case malformed:
		return damaged(path, fmt.Sprintf("line %d: %s", 1+strings.Count(doc[:syntax.Offset], "\n"), err))
	case err != nil:
		return damaged(path, err.Error())
	}
	return damaged(path, "it names no format")
}

func damaged(path, how string) *diagnose.Error {
	return diagnose.Newf(diagnose.Damaged, "%s is damaged (%s)", text.Safe(path), text.Safe(text.Truncate(how, 160)))
}

// setAside moves a damaged file out of the way. It may still hold a token, so it is never deleted.
func setAside(path string, cause error) error {
	aside := fmt.Sprintf("%s.damaged-%s", path, time.Now().UTC().Format("20060102T150405.000000"))
	if err := os.Rename(path, aside); err != nil {
		return diskError(err)
	}
	return diagnose.Newf(diagnose.From(cause).Kind, "%s, and was set aside as %s", cause, filepath.Base(aside))
}

// writeFile replaces path in one step, and returns once that would survive a power cut.
func writeFile[T any](path string, v T) error {
	doc, err := text.JSON(v)
	if err != nil {
		return diskError(err)
	}
	if len(doc) > text.MaxSize { // It could not be read back.
		return diskError(text.ErrTooLarge)
	}
	_ = os.Remove(path + pendingSuffix) // A leftover might have other permissions. If it stays, the next line says so.
	file, err := os.OpenFile(path+pendingSuffix, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return diskError(err)
	}
	_, err = file.WriteString(doc)
	if err = errors.Join(err, file.Sync(), file.Close()); err != nil {
		return diskError(err)
	}
	return commit(path)
}

func commit(path string) error {
	err := os.Rename(path+pendingSuffix, path)
	// Windows refuses while another process is reading the old file.
	for try := 0; errors.Is(err, fs.ErrPermission) && try < 20; try++ {
		time.Sleep(10 * time.Millisecond)
		err = os.Rename(path+pendingSuffix, path)
	}
	if err != nil {
		return diskError(err)
	}
	if dir, err := os.Open(filepath.Dir(path)); err == nil {
		_ = dir.Sync() // Windows and some file systems cannot sync a folder.
		_ = dir.Close()
	}
	return nil
}

func diskError(err error) error {
	return diagnose.New(diagnose.Storage).WithDetail(text.Safe(err.Error()))
}
