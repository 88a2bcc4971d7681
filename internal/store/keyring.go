package store

import (
	"context"
	"crypto/rand"
	"errors"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"

	"github.com/zalando/go-keyring"
)

// Keyring holds secrets by account. Get and Delete return keyring.ErrNotFound for one it does not hold.
type Keyring interface {
	Set(account, secret string) error
	Get(account string) (string, error)
	Delete(account string) error
}

// Writes time out quickly, because the new token is not saved yet. Reads can wait for an unlock prompt.
const (
	writeWait = 2500 * time.Millisecond
	readWait  = time.Minute
)

// errNoAnswer means that the call may still be carried out, even after this process has ended.
var errNoAnswer = errors.New("it did not answer in time")

// newAccount names a keyring entry. The random part keeps it apart from the entry
// that it replaces, and from a profile of the same name in another folder.
func newAccount(name string) string { return name + "-" + rand.Text()[:10] }

// GetSecret reads a refresh token from the keyring. OnSlow is called if that is not immediate.
func (s *Store) GetSecret(ctx context.Context, account string, onSlow func()) (string, error) {
	slow := time.AfterFunc(time.Second, onSlow)
	defer slow.Stop()
	return callKeyring(ctx, readWait, func() (string, error) { return s.Keyring.Get(account) })
}

// setSecret reads back what it wrote: after a dismissed prompt, the library reports success and stores nothing.
func (s *Store) setSecret(account, secret string) error {
	s.unansweredSets.Store(account, true)
	_, err := callKeyring(context.Background(), writeWait, func() (string, error) {
		err := s.Keyring.Set(account, secret)
		s.unansweredSets.Delete(account)
		if err != nil {
			return "", err
		}
		if got, err := s.Keyring.Get(account); err != nil || got != secret {
			return "", errNotReadBack
		}
		return "", nil
	})
	return err
}

// deleteSecret succeeds if there is no such entry. It looks again afterwards: after
// a dismissed prompt, the library may report success and delete nothing.
func (s *Store) deleteSecret(account string) error {
	// If an earlier write is still pending, the keyring could report no entry now and create it later.
	if _, unanswered := s.unansweredSets.Load(account); unanswered {
		return keyringError(errNoAnswer)
	}
	_, err := callKeyring(context.Background(), writeWait, func() (string, error) {
		if err := s.Keyring.Delete(account); err != nil {
			return "", err
		}
		if _, err := s.Keyring.Get(account); err != nil {
			return "", err
		}
		return "", errors.New("the entry is still there")
	})
	if diagnose.Is(err, diagnose.KeyringEntryGone) {
		return nil
	}
	return err
}

// callKeyring gives up on a call, which cannot be cancelled and may wait on a prompt for ever.
func callKeyring(ctx context.Context, wait time.Duration, call func() (string, error)) (string, error) {
	type outcome struct {
		secret string
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		secret, err := call()
		done <- outcome{secret: secret, err: err}
	}()

	ctx, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	select {
	case <-ctx.Done():
		if errors.Is(ctx.Err(), context.DeadlineExceeded) {
			return "", keyringError(errNoAnswer)
		}
		return "", ctx.Err()
	case o := <-done:
		if o.err != nil {
			return "", keyringError(o.err)
		}
		return o.secret, nil
	}
}

func keyringError(err error) error {
	if errors.Is(err, keyring.ErrNotFound) {
		return diagnose.New(diagnose.KeyringEntryGone)
	}
	const maxLength = 120
	detail := text.Safe(text.Truncate(err.Error(), maxLength))
	failure := &diagnose.Error{Kind: diagnose.KeyringLocked, Detail: detail, Err: err}
	if !errors.Is(err, errNoAnswer) {
		return failure.With(diagnose.KeyringAnswered)
	}
	return failure
}
