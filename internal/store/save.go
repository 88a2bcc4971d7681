package store

import (
	"errors"
	"slices"

	"planday-connect/internal/profile"
)

// A profile's file lists each keyring entry from before it is created until it is known to be deleted, so that a crash
// cannot orphan one. Entries that do not hold the current token are listed in LeftoverAccounts.

// Saved says how a refresh token was stored.
type Saved struct {
	Profile    profile.Profile
	KeyringErr error // Why the token went to the file instead.
}

// Create stores a new connection in place of whatever the profile held. If that fails, the
// profile and the keyring are put back as they were.
func (l *Lock) Create(p profile.Profile, mode profile.StoreMode) (Saved, error) {
	old, err := l.loadToReplace()
	if err != nil {
		return Saved{}, err
	}
	p.KeyringAccount = ""
	p.LeftoverAccounts = accountsOf(old.Profile)

	saved := Saved{Profile: p}
	if p.RefreshToken != "" && mode != profile.StoreFile {
		saved, err = l.addEntry(old.Profile, p, mode)
		if err != nil {
			return Saved{}, err
		}
	}
	if err := l.Write(saved.Profile); err != nil {
		l.rollBack()
		return Saved{}, err
	}
	// Delete the old entry only after the file stops pointing to it. Skip that if the keyring has just timed out.
	if !errors.Is(saved.KeyringErr, errNoAnswer) {
		saved.Profile = l.deleteLeftovers(saved.Profile)
	}
	return saved, nil
}

// addEntry puts p's refresh token into a new keyring entry, and returns p as it should be written.
func (l *Lock) addEntry(old, p profile.Profile, mode profile.StoreMode) (Saved, error) {
	account := newAccount(l.name)
	if err := l.Write(withLeftover(old, account)); err != nil {
		return Saved{}, err
	}
	err := l.store.setSecret(account, p.RefreshToken)
	if err == nil {
		p.KeyringAccount = account
		return Saved{Profile: p}, nil
	}

	gone := l.undoSet(account, err)
	if mode == profile.StoreKeyring {
		if gone {
			_ = l.Write(old) // At worst it goes on naming an entry that does not exist.
		}
		return Saved{}, err
	}
	if !gone {
		p = withLeftover(p, account)
	}
	return Saved{Profile: p, KeyringErr: err}, nil
}

// undoSet deletes whatever a failed setSecret may have stored, and reports whether nothing can be left of it.
func (l *Lock) undoSet(account string, setErr error) (gone bool) {
	if errors.Is(setErr, errNoAnswer) {
		return false
	}
	deleteErr := l.store.deleteSecret(account)
	// A keyring that refuses both calls is absent or locked, and has stored nothing.
	return deleteErr == nil || !errors.Is(setErr, errNotReadBack)
}

// rollBack deletes the entry of a connection whose file could not be written. The file is read
// again first, so that the entry stays if the write did land.
func (l *Lock) rollBack() {
	if current, err := l.load(); err == nil {
		l.deleteLeftovers(current.Profile)
	}
}

// Rotate stores the token that has replaced a profile's own, in the same place. It goes to the file
// if the keyring fails, whatever mode the profile was created with: anywhere is better than nowhere.
// The profile that is returned says where the token belongs, even if it could not be written.
func (l *Lock) Rotate(p profile.Profile) (Saved, error) {
	if p.KeyringAccount == "" {
		return Saved{Profile: p}, l.writeRotated(p)
	}
	keyringErr := l.store.setSecret(p.KeyringAccount, p.RefreshToken)
	if keyringErr == nil {
		return Saved{Profile: p}, nil
	}
	p = withLeftover(p, p.KeyringAccount)
	p.KeyringAccount = ""
	return Saved{Profile: p, KeyringErr: keyringErr}, l.writeRotated(p)
}

// Remove deletes the profile and its keyring entries. It returns the entries that could not be deleted. If there are
// any, the profile's file is kept and holds only their names.
func (l *Lock) Remove() (leftovers []string, err error) {
	r, err := l.loadToReplace()
	if err != nil {
		return nil, err
	}
	if isEmpty(r.Profile) && len(r.LeftoverAccounts) == 0 && !r.isSetAside {
		_, err := r.connection(l.name)
		return nil, err
	}
	emptied := profile.Profile{LeftoverAccounts: accountsOf(r.Profile)}
	if err := l.Write(emptied); err != nil {
		return nil, err
	}
	return l.deleteLeftovers(emptied).LeftoverAccounts, nil
}

// deleteLeftovers deletes as many of p's leftover entries as it can, and returns p with the rest.
func (l *Lock) deleteLeftovers(p profile.Profile) profile.Profile {
	before := len(p.LeftoverAccounts)
	for len(p.LeftoverAccounts) > 0 {
		if err := l.store.deleteSecret(p.LeftoverAccounts[0]); err != nil {
			break // The others would meet the same prompt.
		}
		p.LeftoverAccounts = p.LeftoverAccounts[1:]
	}
	if len(p.LeftoverAccounts) < before {
		_ = l.Write(p) // At worst it goes on naming entries that do not exist.
	}
	return p
}

// accountsOf returns every keyring entry that p names.
func accountsOf(p profile.Profile) []string {
	if p.KeyringAccount == "" {
		return p.LeftoverAccounts
	}
	return withLeftover(p, p.KeyringAccount).LeftoverAccounts
}

func withLeftover(p profile.Profile, account string) profile.Profile {
	p.LeftoverAccounts = slices.Concat(p.LeftoverAccounts, []string{account})
	return p
}
