package store

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"

	"github.com/gofrs/flock"
)

const (
	lockWait = 2 * time.Minute // Outlasts a holder that waits for a keyring prompt and then for a slow server.
	lockPoll = 5 * time.Millisecond
)

// Lock is a profile whose lock this process holds. Only the holder may change it.
type Lock struct {
	store *Store
	name  string
	file  *flock.Flock // Nil if the folder has no locks to give.
}

// Lock waits for a profile's lock, which is shared between processes and ends with its holder.
func (s *Store) Lock(ctx context.Context, name string) (*Lock, error) {
	if err := profile.CheckName(name); err != nil {
		return nil, err
	}
	return s.lock(ctx, name)
}

// LockIfPossible is Lock for a saved connection, which must stay usable in a read-only folder. If no lock file can be
// created it locks the folder of profiles, and if that fails too it goes on with no lock.
func (s *Store) LockIfPossible(ctx context.Context, name string) (*Lock, error) {
	lock, err := s.Lock(ctx, name)
	if !diagnose.Is(err, diagnose.Storage) {
		return lock, err
	}
	lock, err = s.acquire(ctx, name, flock.New(s.profilesDir(), flock.SetFlag(os.O_RDONLY)))
	if diagnose.Is(err, diagnose.Storage) {
		return &Lock{store: s, name: name}, nil
	}
	return lock, err
}

func (s *Store) lock(ctx context.Context, name string) (*Lock, error) {
	if s.Dir == "" { // Or the working folder would be used.
		return nil, diagnose.New(diagnose.NoFolder)
	}
	for _, dir := range []string{s.profilesDir(), s.locksDir()} {
		if err := s.disk().MkdirAll(dir); err != nil {
			return nil, diskError(err)
		}
	}
	_ = os.Chmod(s.profilesDir(), 0o700) // It may have been restored from a backup. Not every file system has modes.

	// A lock file is never removed: a waiter would be left holding a lock on nothing.
	if shared := s.sharedLockPath(name); shared != "" {
		lock, err := s.acquire(ctx, name, lockFile(shared))
		if !diagnose.Is(err, diagnose.Storage) {
			return lock, err
		}
	}
	return s.acquire(ctx, name, lockFile(filepath.Join(s.locksDir(), name+".lock")))
}

func lockFile(path string) *flock.Flock {
	CreateForFolderOwner(path)
	return flock.New(path)
}

func (s *Store) locksDir() string { return filepath.Join(s.Dir, "locks") }

// sharedLockPath returns the lock of the file that a linked profile really is, so that
// every name for it takes the same one. It is empty if no link is involved.
func (s *Store) sharedLockPath(name string) string {
	linkedDir := followLink(s.profilesDir())
	target := followLink(filepath.Join(linkedDir, name+".json"))
	if target == s.Path(name) {
		return ""
	}
	dir, file := filepath.Split(target)
	if filepath.Base(dir) != "profiles" {
		return target + ".lock"
	}
	// The target is inside another store, so take the lock that the processes of that store use.
	locksDir := filepath.Join(dir, "..", "locks")
	_ = s.disk().MkdirAll(locksDir) // If it cannot be made, neither can the lock.
	return filepath.Join(locksDir, strings.TrimSuffix(file, ".json")+".lock")
}

func (s *Store) acquire(ctx context.Context, name string, file *flock.Flock) (*Lock, error) {
	ctx, cancel := context.WithTimeout(ctx, lockWait)
	defer cancel()
	_, err := file.TryLockContext(ctx, lockPoll)
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return nil, diagnose.New(diagnose.Busy)
	case errors.Is(err, context.Canceled):
		return nil, err
	case err != nil:
		return nil, diskError(err)
	}
	return &Lock{store: s, name: name, file: file}, nil
}

// Unlock releases the lock.
func (l *Lock) Unlock() {
	if l.file != nil {
		_ = l.file.Unlock()
	}
}
