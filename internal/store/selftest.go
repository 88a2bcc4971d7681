package store

import (
	"context"
	"path/filepath"

	"planday-connect/internal/profile"
)

// selfTestName is not a valid profile name, so it is never listed and cannot clash with a user's profile.
const selfTestName = ".self-test"

// TryFolder reports whether a profile could be written now.
func (s *Store) TryFolder(ctx context.Context) error {
	lock, err := s.lock(ctx, selfTestName)
	if err != nil {
		return err
	}
	defer lock.Unlock()
	path := filepath.Join(s.profilesDir(), selfTestName)
	if err := s.replaceFile(path, "not a profile\n"); err != nil {
		return err
	}
	return s.removeFile(path)
}

// TryKeyring reports whether the keyring would take a token now. Like any other,
// its entry is named in a file until it is gone, and a later try deletes one that is left.
func (s *Store) TryKeyring(ctx context.Context) error {
	lock, err := s.lock(ctx, selfTestName)
	if err != nil {
		return err
	}
	defer lock.Unlock()
	old, _ := lock.load() // A damaged one holds no secret, and other failures come up again below.

	sample := profile.Profile{RefreshToken: "not a secret"}
	added, err := lock.addEntry(old.Profile, sample, profile.StoreKeyring)
	if err != nil {
		return err
	}
	lock.deleteLeftovers(withLeftover(old.Profile, added.Profile.KeyringAccount))
	return nil
}
