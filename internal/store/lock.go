package store

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
)

// lockWait outlasts a holder that waits for a keyring prompt and then for a slow server.
const lockWait = 2 * time.Minute

// Lock is a profile whose lock this process holds. Only the holder may change it.
type Lock struct {
	store *Store
	name  string
	file  *flock.Flock
}

// Lock waits for a profile's lock, which is shared between processes and ends with its holder.
func (s *Store) Lock(ctx context.Context, name string) (*Lock, error) {
	if err := profile.CheckName(name); err != nil {
		return nil, err
	}
	return s.lock(ctx, name)
}

func (s *Store) lock(ctx context.Context, name string) (*Lock, error) {
	profiles, locks := filepath.Join(s.Dir, "profiles"), filepath.Join(s.Dir, "locks")
	if err := errors.Join(os.MkdirAll(profiles, 0o700), os.MkdirAll(locks, 0o700)); err != nil {
		return nil, diskError(err)
	}
	_ = os.Chmod(profiles, 0o700) // It may have been restored from a backup. Not every file system has modes.

	// The lock file is never removed: a waiter would be left holding a lock on nothing.
	file := flock.New(filepath.Join(locks, name+".lock"))
	ctx, cancel := context.WithTimeout(ctx, lockWait)
	defer cancel()
	switch _, err := file.TryLockContext(ctx, 5*time.Millisecond); {
	case errors.Is(err, context.DeadlineExceeded):
		return nil, diagnose.New(diagnose.Busy)
	case errors.Is(err, context.Canceled):
		return nil, err
	case err != nil:
		return nil, diskError(err)
	}
	return &Lock{s, name, file}, nil
}

// Unlock releases the lock.
func (h *Lock) Unlock() { _ = h.file.Unlock() }

// Load reads the profile, and sets its file aside if that is damaged.
func (h *Lock) Load() (profile.Profile, error) {
	path := h.store.Path(h.name)
	// A process that died between writing and renaming may have left the only working token.
	if pending := (profile.Profile{}); readFile(path+pendingSuffix, &pending, &pending.Format) == nil && pending.Valid() {
		if err := commit(path); err != nil {
			return profile.Profile{}, err
		}
	}
	p, err := h.store.read(h.name)
	if diagnose.Is(err, diagnose.Damaged) {
		return p, setAside(path, err)
	}
	return p, err
}

// Write replaces the profile's file.
func (h *Lock) Write(p profile.Profile) error {
	if p.Format = format; p.KeyringAccount != "" {
		p.RefreshToken = ""
	}
	if len(p.Keys) > 64<<10 { // They are only a cache, and must not make the file too large to read.
		p.Keys = nil
	}
	return writeFile(h.store.Path(h.name), p)
}

// Remove deletes the profile's file. The caller forgets its keyring entry.
func (h *Lock) Remove() error {
	for _, path := range []string{h.store.Path(h.name) + pendingSuffix, h.store.Path(h.name)} {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return diskError(err)
		}
	}
	return nil
}

// TryFolder reports whether a profile could be written now.
func (s *Store) TryFolder(ctx context.Context) error {
	lock, err := s.lock(ctx, ".self-test")
	if err != nil {
		return err
	}
	defer lock.Unlock()
	if err := lock.Write(profile.Profile{}); err != nil {
		return err
	}
	return lock.Remove()
}
