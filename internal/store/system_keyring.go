package store

import (
	"errors"
	"fmt"
	"os"
	"runtime"

	"github.com/zalando/go-keyring"
)

// service is the name under which the system's keyring holds every entry.
const service = "planday-connect"

type systemKeyring struct{}

func (systemKeyring) Set(account, secret string) error {
	if err := checkSessionBus(); err != nil {
		return err
	}
	return keyring.Set(service, account, secret)
}

func (systemKeyring) Get(account string) (string, error) {
	if err := checkSessionBus(); err != nil {
		return "", err
	}
	return keyring.Get(service, account)
}

func (systemKeyring) Delete(account string) error {
	if err := checkSessionBus(); err != nil {
		return err
	}
	return keyring.Delete(service, account)
}

// checkSessionBus keeps the D-Bus library from starting a bus of its own, which would outlive this process.
func checkSessionBus() error {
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
	default:
		return "Secret Service"
	}
}
