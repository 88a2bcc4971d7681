package testkit

import (
	"sync"

	"github.com/zalando/go-keyring"
)

// Keyring is a keyring in memory.
type Keyring struct {
	mu      sync.Mutex
	Secrets map[string]string
	Before  func() error // If set, it runs ahead of each call and may fail it.
}

// Set implements store.Keyring.
func (k *Keyring) Set(account, secret string) error {
	if err := k.runBefore(); err != nil {
		return err
	}

	k.mu.Lock()
	defer k.mu.Unlock()
	if k.Secrets == nil {
		k.Secrets = map[string]string{}
	}
	k.Secrets[account] = secret
	return nil
}

// Get implements store.Keyring.
func (k *Keyring) Get(account string) (string, error) {
	if err := k.runBefore(); err != nil {
		return "", err
	}

	k.mu.Lock()
	defer k.mu.Unlock()
	secret := k.Secrets[account]
	if secret == "" {
		return "", keyring.ErrNotFound
	}
	return secret, nil
}

// Delete implements store.Keyring.
func (k *Keyring) Delete(account string) error {
	if err := k.runBefore(); err != nil {
		return err
	}

	k.mu.Lock()
	defer k.mu.Unlock()
	delete(k.Secrets, account)
	return nil
}

func (k *Keyring) runBefore() error {
	if k.Before == nil {
		return nil
	}
	return k.Before()
}
