package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"runtime"
	"time"

	"github.com/zalando/go-keyring"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/text"
)

const (
	service = "planday-connect"
	// A token that exists only in memory cannot wait for a prompt; a saved one can.
	writeWait = 2500 * time.Millisecond
	readWait  = time.Minute
)

// Keyring is a keyring. Get returns keyring.ErrNotFound for an account it does not hold.
type Keyring interface {
	Set(account, secret string) error
	Get(account string) (string, error)
	Delete(account string) error
}

type systemKeyring struct{}

func (systemKeyring) Set(account, secret string) error {
	if err := sessionBus(); err != nil {
		return err
	}
	return keyring.Set(service, account, secret)
}

func (systemKeyring) Get(account string) (string, error) {
	if err := sessionBus(); err != nil {
		return "", err
	}
	return keyring.Get(service, account)
}

func (systemKeyring) Delete(account string) error {
	if err := sessionBus(); err != nil {
		return err
	}
	return keyring.Delete(service, account)
}

// sessionBus keeps the D-Bus library from starting a bus of its own, which would outlive this process.
func sessionBus() error {
	if runtime.GOOS != "linux" || os.Getenv("DBUS_SESSION_BUS_ADDRESS") != "" {
		return nil
	}
	if _, err := os.Stat(fmt.Sprintf("/run/user/%d/bus", os.Getuid())); err != nil {
		return errors.New("there is no desktop session")
	}
	return nil
}

// KeyringName is what this system calls its keyring.
func KeyringName() string {
	switch runtime.GOOS {
	case "darwin":
		return "Keychain"
	case "windows":
		return "Credential Manager"
	}
	return "Secret Service"
}

// bounded gives up on a keyring call, which cannot be cancelled and may wait on a prompt for ever.
func bounded(ctx context.Context, wait time.Duration, call func() (string, error)) (string, error) {
	type outcome struct {
		secret string
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		secret, err := call()
		done <- outcome{secret, err}
	}()
	reason := "it did not answer in time"
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case <-time.After(wait):
	case o := <-done:
		if o.err == nil {
			return o.secret, nil
		}
		if errors.Is(o.err, keyring.ErrNotFound) {
			return "", diagnose.New(diagnose.KeyringEntryGone)
		}
		reason = text.Safe(text.Truncate(o.err.Error(), 120))
	}
	return "", diagnose.New(diagnose.KeyringLocked).WithDetail(reason)
}

// NewAccount names a keyring entry. The random part keeps it apart from the entry
// that it replaces, and from a profile of the same name in another folder.
func NewAccount(name string) string { return name + "-" + rand.Text()[:10] }

// SetSecret puts a refresh token into the keyring.
func (s *Store) SetSecret(account, refreshToken string) error {
	_, err := bounded(context.Background(), writeWait, func() (string, error) { return "", s.Keyring.Set(account, refreshToken) })
	return err
}

// GetSecret reads a refresh token from the keyring. Slow is called if that is not immediate.
func (s *Store) GetSecret(ctx context.Context, account string, slow func()) (string, error) {
	defer time.AfterFunc(time.Second, slow).Stop()
	return bounded(ctx, readWait, func() (string, error) { return s.Keyring.Get(account) })
}

// DeleteSecret deletes a keyring entry, if there is one.
func (s *Store) DeleteSecret(account string) error {
	if account == "" {
		return nil
	}
	_, err := bounded(context.Background(), writeWait, func() (string, error) { return "", s.Keyring.Delete(account) })
	if diagnose.Is(err, diagnose.KeyringEntryGone) {
		return nil
	}
	return err
}

// TryKeyring reports whether the keyring would take a token now.
func (s *Store) TryKeyring() error {
	account := NewAccount("self-test")
	if err := s.SetSecret(account, "not a secret"); err != nil {
		return err
	}
	return s.DeleteSecret(account)
}
