package store

import (
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
)

// maxCachedKeys is in bytes. Keys are only a cache, and must not make the file too large to read.
const maxCachedKeys = 64 << 10

// Load reads the profile. It finishes a pending write, and sets the file aside if that is damaged.
func (l *Lock) Load() (profile.Profile, error) {
	r, err := l.load()
	if err != nil {
		return profile.Profile{}, err
	}
	return r.connection(l.name)
}

func (l *Lock) load() (record, error) {
	path := l.store.Path(l.name)
	r, err := l.store.readRecord(l.name)
	if diagnose.Is(err, diagnose.Damaged) {
		return r, l.store.setAside(path, err)
	}
	if r.pending {
		_ = l.store.finishPending(path) // If it cannot be, every reader goes on finding it there.
	}
	return r, err
}

// Write replaces the profile's file and leaves the keyring alone.
// If p has neither a connection nor leftovers, the file is removed.
func (l *Lock) Write(p profile.Profile) error {
	path := l.store.Path(l.name)
	if err := l.store.finishPending(path); err != nil {
		return err
	}
	if isEmpty(p) && len(p.LeftoverAccounts) == 0 {
		if err := l.store.removeFile(path + pendingSuffix); err != nil {
			return err
		}
		return l.store.removeFile(path)
	}

	p.Format = format
	if p.KeyringAccount != "" {
		p.RefreshToken = ""
	}
	if len(p.Keys) > maxCachedKeys {
		p.Keys = nil
	}
	return writeJSON(l.store, path, p)
}
