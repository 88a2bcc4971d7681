package store

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

// Disk is the file operations that reading and saving a token use. Tests make each one fail in turn.
type Disk interface {
	MkdirAll(path string) error
	OpenFile(path string, flag int) (File, error)
	Rename(from, to string) error
	Remove(path string) error
}

// File is an open file or folder.
type File interface {
	io.ReadWriteCloser
	Sync() error
}

// SystemDisk is the real disk. What it creates is private to the user.
type SystemDisk struct{}

// MkdirAll implements Disk.
func (SystemDisk) MkdirAll(path string) error {
	if isRoot() {
		mkdirForFolderOwner(filepath.Clean(path))
	}
	return os.MkdirAll(path, 0o700)
}

// OpenFile implements Disk.
func (SystemDisk) OpenFile(path string, flag int) (File, error) {
	file, err := os.OpenFile(path, flag, 0o600)
	if err == nil && flag&os.O_EXCL != 0 && isRoot() {
		copyOwner(file, filepath.Dir(path))
	}
	return file, err
}

// Rename implements Disk.
func (SystemDisk) Rename(from, to string) error { return os.Rename(from, to) }

// Remove implements Disk.
func (SystemDisk) Remove(path string) error { return os.Remove(path) }

func (s *Store) disk() Disk {
	disk := s.Disk
	if disk == nil {
		disk = SystemDisk{}
	}
	if runtime.GOOS == "windows" {
		return windowsDisk{disk}
	}
	return disk
}

func (s *Store) readText(path string) (string, error) {
	file, err := s.disk().OpenFile(path, os.O_RDONLY)
	if err != nil {
		return "", err
	}
	defer file.Close()
	return text.Read(file)
}

// createFile writes a file that must not exist yet. It leaves none behind if it fails.
func (s *Store) createFile(path, content string) error {
	file, err := s.disk().OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL)
	if err != nil {
		return err
	}
	if replaced, isPending := strings.CutSuffix(path, pendingSuffix); isPending {
		copyOwner(file, replaced)
	}
	if err := writeAndClose(file, content); err != nil {
		_ = s.disk().Remove(path)
		return err
	}
	return nil
}

func writeAndClose(file File, content string) error {
	_, err := io.WriteString(file, content)
	if err == nil {
		err = syncIfSupported(file)
	}
	return errors.Join(err, file.Close())
}

// syncIfSupported syncs a file, and succeeds on shared folders and network file systems that cannot sync.
func syncIfSupported(file File) error {
	err := file.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) {
		return nil
	}
	return err
}

// syncFolder makes a file's name survive a power cut. Windows and some file systems cannot.
func (s *Store) syncFolder(dir string) {
	folder, err := s.disk().OpenFile(dir, os.O_RDONLY)
	if err != nil {
		return
	}
	_ = folder.Sync()
	_ = folder.Close()
}

// removeFile succeeds if there is no such file.
func (s *Store) removeFile(path string) error {
	err := s.disk().Remove(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return diskError(err)
	}
	return nil
}

func diskError(err error) error {
	return &diagnose.Error{Kind: diagnose.Storage, Detail: text.Safe(err.Error()), Err: err}
}

// isDenied reports whether a write was forbidden, rather than attempted and failed.
func isDenied(err error) bool {
	return errors.Is(err, fs.ErrPermission) || errors.Is(err, syscall.EROFS)
}

// isFull reports whether a disk, or the user's quota of it, has no space left.
func isFull(err error) bool {
	const errHandleDiskFull, errDiskFull = syscall.Errno(39), syscall.Errno(112)
	if runtime.GOOS == "windows" && (errors.Is(err, errHandleDiskFull) || errors.Is(err, errDiskFull)) {
		return true
	}
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}
