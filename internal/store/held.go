package store

import (
	"errors"
	"syscall"
	"time"
)

// On Windows, a virus scanner, an indexer or another reader that has a file open blocks other access to it.
const (
	heldFileWait = 2 * time.Second
	heldFilePoll = 20 * time.Millisecond
)

// Windows returns these errors for such a file. On other systems the numbers mean something else.
const (
	errAccessDenied     = syscall.Errno(5)
	errSharingViolation = syscall.Errno(32)
	errLockViolation    = syscall.Errno(33)
)

// windowsDisk is a Disk that waits for a file that another program holds.
type windowsDisk struct{ Disk }

func (d windowsDisk) OpenFile(path string, flag int) (File, error) {
	var file File
	err := retryWhileHeld(func() (err error) {
		file, err = d.Disk.OpenFile(path, flag)
		return err
	})
	return file, err
}

func (d windowsDisk) Rename(from, to string) error {
	return retryWhileHeld(func() error { return d.Disk.Rename(from, to) })
}

func (d windowsDisk) Remove(path string) error {
	return retryWhileHeld(func() error { return d.Disk.Remove(path) })
}

func retryWhileHeld(step func() error) error {
	deadline := time.Now().Add(heldFileWait)
	err := step()
	for isHeld(err) && time.Now().Before(deadline) {
		time.Sleep(heldFilePoll)
		err = step()
	}
	return err
}

func isHeld(err error) bool {
	return errors.Is(err, errSharingViolation) || errors.Is(err, errLockViolation) || errors.Is(err, errAccessDenied)
}
