package store

import (
	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
)

// maxCachedKeys is in bytes. Keys are only a cache, and must not make the file too large to read.
const maxCachedKeys = 64 << 10

// Load reads the profile. It finishes a pending write.
func (l *Lock) Load() (profile.Profile, error) {
	r, err := l.load()
	if err != nil {
		return profile.Profile{}, err
	}
	return r.connection(l.name)
}

func (l *Lock) load() (record, error) {
	r, err := l.store.readRecord(l.name)
	if r.pending {
		_ = l.store.finishPending(l.store.Path(l.name)) // If it cannot be, every reader goes on finding it there.
	}
	return r, err
}

// loadToReplace is load for a caller that will write over the profile. A damaged file is set aside first.
func (l *Lock) loadToReplace() (record, error) {
	r, err := l.load()
	if diagnose.Is(err, diagnose.Damaged) {
		return record{isSetAside: true}, l.store.setAside(l.store.Path(l.name))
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

	return writeJSON(l.store, path, asWritten(p))
}

// writeRotated is Write for a profile whose saved token no longer works. Since nothing can be lost, it overwrites the
// file in place if no pending file can be made: on a full disk, or when only that file is mounted in a container.
func (l *Lock) writeRotated(p profile.Profile) error {
	err := l.Write(p)
	if !isDenied(err) && !isFull(err) {
		return err
	}
	if l.store.overwriteProfile(l.store.Path(l.name), asWritten(p)) != nil {
		return err
	}
	if saved, readErr := l.store.readRecord(l.name); readErr != nil || saved.RefreshToken != p.RefreshToken {
		return err
	}
	return nil
}

// asWritten returns p as its file holds it.
func asWritten(p profile.Profile) profile.Profile {
	p.Format = format
	if p.KeyringAccount != "" && p.RefreshToken != "" {
		p.TokenFingerprint = profile.Fingerprint(p.RefreshToken)
		p.RefreshToken = ""
	}
	if len(p.Keys) > maxCachedKeys {
		p.Keys = nil
	}
	return p
}
