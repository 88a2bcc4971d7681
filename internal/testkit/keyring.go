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

func (v *Keyring) use(do func() error) error {
	if v.Before != nil {
		if err := v.Before(); err != nil {
			return err
		}
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	if v.Secrets == nil {
		v.Secrets = map[string]string{}
	}
	return do()
}

// Set implements store.Keyring.
func (v *Keyring) Set(account, secret string) error {
	return v.use(func() error { v.Secrets[account] = secret; return nil })
}

// Delete implements store.Keyring.
func (v *Keyring) Delete(account string) error {
	return v.use(func() error { delete(v.Secrets, account); return nil })
}

// Get implements store.Keyring.
func (v *Keyring) Get(account string) (secret string, err error) {
	err = v.use(func() error {
		if secret = v.Secrets[account]; secret == "" {
			return keyring.ErrNotFound
		}
		return nil
	})
	return secret, err
}
