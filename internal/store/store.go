// Package store keeps connections on disk and their refresh tokens in the keyring.
// Each profile is one file, so reading one costs the same however many there are.
package store

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

// Store is the folder of saved connections and the keyring that goes with it.
type Store struct {
	Dir     string
	Keyring Keyring
}

// Open returns the user's store. It touches neither the disk nor the keyring.
func Open(getenv func(string) string) (*Store, error) {
	dir := getenv("PLANDAY_CONNECT_HOME")
	if dir == "" {
		config, err := os.UserConfigDir()
		if err != nil {
			return nil, diagnose.New(diagnose.NoFolder).WithDetail(err.Error())
		}
		dir = filepath.Join(config, "planday-connect")
	}
	return &Store{Dir: dir, Keyring: systemKeyring{}}, nil
}

// Path returns the file of a profile.
func (s *Store) Path(name string) string { return filepath.Join(s.Dir, "profiles", name+".json") }

func (s *Store) read(name string) (profile.Profile, error) {
	var p profile.Profile
	if err := profile.CheckName(name); err != nil {
		return p, err
	}
	err := readFile(s.Path(name), &p, &p.Format)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return profile.Profile{}, diagnose.Newf(diagnose.NotConnected, "not connected: there is no profile named %s", text.Quote(name))
	case err != nil:
		return profile.Profile{}, err
	case !p.Valid():
		return profile.Profile{}, damaged(s.Path(name), "an address, the App ID or the access token is missing")
	}
	return p, nil
}

// Load reads a profile. It takes no lock unless the file turns out to be damaged.
func (s *Store) Load(ctx context.Context, name string) (profile.Profile, error) {
	p, err := s.read(name)
	if !diagnose.Is(err, diagnose.Damaged) {
		return p, err
	}
	lock, lockErr := s.Lock(ctx, name)
	if lockErr != nil {
		return p, err
	}
	defer lock.Unlock()
	return lock.Load()
}

// Names returns the name of every profile, in order, without reading any.
func (s *Store) Names() ([]string, error) {
	files, err := os.ReadDir(filepath.Join(s.Dir, "profiles"))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, diskError(err)
	}
	var names []string
	for _, file := range files {
		if name, ok := strings.CutSuffix(file.Name(), ".json"); ok && profile.CheckName(name) == nil {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names, nil
}

// Each reads the profiles one at a time. One that cannot be read is passed with its error.
func (s *Store) Each(visit func(name string, p profile.Profile, err error)) error {
	names, err := s.Names()
	for _, name := range names {
		p, err := s.read(name)
		visit(name, p, err)
	}
	return err
}

type selection struct {
	Format  int    `json:"format"`
	Profile string `json:"profile"`
}

func (s *Store) selectionPath() string { return filepath.Join(s.Dir, "selected.json") }

// Selected returns the profile that commands use when none is named.
func (s *Store) Selected() (string, error) {
	var chosen selection
	err := readFile(s.selectionPath(), &chosen, &chosen.Format)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return profile.DefaultName, nil
	case diagnose.Is(err, diagnose.Damaged), err == nil && profile.CheckName(chosen.Profile) != nil:
		cause := damaged(s.selectionPath(), "it names no profile")
		cause.Kind = diagnose.DamagedSelection
		return profile.DefaultName, setAside(s.selectionPath(), cause)
	case err != nil:
		return profile.DefaultName, err
	}
	return chosen.Profile, nil
}

// Select makes name the profile that commands use when none is named.
func (s *Store) Select(ctx context.Context, name string) error {
	lock, err := s.lock(ctx, ".selected")
	if err != nil {
		return err
	}
	defer lock.Unlock()
	if _, err := s.Selected(); diagnose.Is(err, diagnose.NewerFormat) {
		return err
	}
	return writeFile(s.selectionPath(), selection{format, name})
}

// Rescue writes a refresh token that could not be saved to a private file,
// in the first folder that will take it.
func Rescue(refreshToken string) (path string, err error) {
	home, _ := os.UserHomeDir() // If there is none, the temporary folder is tried twice.
	for _, dir := range []string{home, os.TempDir()} {
		var file *os.File
		if file, err = os.CreateTemp(dir, "planday-refresh-token-*.txt"); err != nil {
			continue
		}
		_, err = file.WriteString(refreshToken + "\n")
		if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
			return file.Name(), nil
		}
		_ = os.Remove(file.Name())
	}
	return "", err
}
