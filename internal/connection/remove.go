package connection

import (
	"context"
	"fmt"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/store"
	"planday-connect/internal/text"
)

// Remove deletes a profile and its keyring entries, and tells the server nothing.
// It warns of whatever is left that may hold a token.
func (m *Manager) Remove(ctx context.Context, name string) error {
	lock, err := m.Store.Lock(ctx, name)
	if err != nil {
		return err
	}
	defer lock.Unlock()
	_, err = m.remove(lock, name)
	return err
}

func (m *Manager) remove(lock *store.Lock, name string) (leftovers []string, err error) {
	linkTarget := m.Store.LinkTarget(name)
	leftovers, err = lock.Remove()
	if linkTarget != "" && err == nil && len(leftovers) == 0 {
		const format = "the profile was a link to %s, which was not deleted and may still hold a refresh token"
		m.Warn(diagnose.Newf(diagnose.FileLeft, format, text.Safe(linkTarget)).With(diagnose.WasLink))
	}
	for _, account := range leftovers {
		m.Warn(&diagnose.Error{
			Kind: diagnose.KeyringEntryLeft,
			Message: fmt.Sprintf("the keyring entry %s could not be deleted, so %s is kept as a record of it",
				text.Quote(account), text.Safe(m.Store.Path(name))),
			Profile: name,
		})
	}
	m.WarnOfDamagedFiles(name)
	return leftovers, err
}

// WarnOfDamagedFiles names what has been set aside of one profile, or of all if name is empty.
func (m *Manager) WarnOfDamagedFiles(name string) {
	for _, file := range m.Store.DamagedFiles(name) {
		m.Warn(damagedFileLeft(file))
	}
}

func damagedFileLeft(file store.DamagedFile) error {
	message := "the damaged file " + text.Safe(file.Path) + " is left, and may still hold a refresh token"
	for _, account := range file.Accounts {
		message += ", as may the keyring entry " + text.Quote(account)
	}
	return &diagnose.Error{Kind: diagnose.FileLeft, Message: message}
}
