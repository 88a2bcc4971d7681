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
	"sync"
	"time"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

// pendingWait is how long a reader waits for the lock, to finish a pending write.
// If it is held for longer, its holder is the writer.
const pendingWait = 200 * time.Millisecond

// DirVariable names the folder of saved connections, in place of the usual one.
const DirVariable = "PLANDAY_CONNECT_HOME"

// Store is the folder of saved connections and the keyring that goes with it.
type Store struct {
	Dir        string
	RescueDirs []string // Where a token that cannot be saved goes. Dir is tried after these.
	Keyring    Keyring
	Disk       Disk // Nil is the real one.

	unansweredSets sync.Map // The accounts that the keyring has been asked to set, and may yet.
}

// Open returns the user's store. It touches neither the disk nor the keyring.
// If there is no folder for it, the store that comes with the error can still write rescue files.
func Open(getenv func(string) string) (*Store, error) {
	home, _ := os.UserHomeDir() // If there is none, it is passed over.
	s := &Store{RescueDirs: []string{home, os.TempDir()}, Keyring: systemKeyring{}}
	if dir := text.Path(getenv(DirVariable)); dir != "" {
		_, needsHome := text.CutHome(dir)
		if _, err := os.Lstat(dir); err != nil && needsHome {
			return s, diagnose.New(diagnose.NoFolder).WithDetail("there is no home folder for " + text.Safe(dir))
		}
		s.Dir = dir
		return s, nil
	}
	configDir, err := os.UserConfigDir()
	if err != nil {
		return s, diagnose.New(diagnose.NoFolder).WithDetail(err.Error())
	}
	s.Dir = filepath.Join(configDir, "planday-connect")
	return s, nil
}

func (s *Store) profilesDir() string { return filepath.Join(s.Dir, "profiles") }

// Path returns the file of a profile.
func (s *Store) Path(name string) string { return filepath.Join(s.profilesDir(), name+".json") }

// LinkTarget returns the file behind a profile that is a link, or "" if it is none.
func (s *Store) LinkTarget(name string) string {
	if target := followLink(s.Path(name)); target != s.Path(name) {
		return target
	}
	return ""
}

// Load reads a profile. It takes no lock unless a write is pending or the file looks damaged,
// as it may while another process overwrites it.
func (s *Store) Load(ctx context.Context, name string) (profile.Profile, error) {
	if err := profile.CheckName(name); err != nil {
		return profile.Profile{}, err
	}
	p, err := s.read(ctx, name)
	if !diagnose.Is(err, diagnose.Damaged) {
		return p, err
	}
	lock, lockErr := s.lock(ctx, name)
	if lockErr != nil {
		return p, err
	}
	defer lock.Unlock()
	return lock.Load()
}

// read finishes a pending write if it can.
func (s *Store) read(ctx context.Context, name string) (profile.Profile, error) {
	r, err := s.readRecord(name)
	if err != nil {
		return profile.Profile{}, err
	}
	if !r.pending {
		return r.connection(name)
	}
	ctx, cancel := context.WithTimeout(ctx, pendingWait)
	defer cancel()
	lock, err := s.lock(ctx, name)
	if err != nil {
		return r.connection(name)
	}
	defer lock.Unlock()
	return lock.Load()
}

// Names returns the name of every profile, in order. It reads only those whose first write is pending.
func (s *Store) Names() ([]string, error) {
	files, err := unsortedFileNames(s.profilesDir())
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, diskError(err)
	}
	var names []string
	for _, file := range files {
		if name, ok := s.profileIn(file); ok {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return slices.Compact(names), nil
}

// unsortedFileNames takes half the time of os.ReadDir, which the wizard's first screen waits for.
func unsortedFileNames(path string) ([]string, error) {
	dir, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer dir.Close()
	return dir.Readdirnames(0)
}

// HasProfiles reports whether Names would find any. It stops at the first, so it is quick among thousands.
func (s *Store) HasProfiles() bool {
	dir, err := os.Open(s.profilesDir())
	if err != nil {
		return false
	}
	defer dir.Close()

	for {
		fileNames, err := dir.Readdirnames(1)
		if err != nil {
			return false
		}
		if _, ok := s.profileIn(fileNames[0]); ok {
			return true
		}
	}
}

// profileIn returns the name of the profile that a file holds, if it holds one.
func (s *Store) profileIn(fileName string) (name string, ok bool) {
	fileName, pending := strings.CutSuffix(fileName, pendingSuffix)
	name, isJSON := strings.CutSuffix(fileName, ".json")
	if !isJSON || profile.CheckName(name) != nil {
		return "", false
	}
	return name, !pending || s.hasValidPending(name)
}

func (s *Store) hasValidPending(name string) bool {
	_, found, _ := s.readPending(s.Path(name))
	return found
}

// Each reads the profiles one at a time. One that cannot be read is passed with its error.
func (s *Store) Each(visit func(name string, p profile.Profile, err error)) error {
	names, err := s.Names()
	if err != nil {
		return err
	}
	for _, name := range names {
		p, err := s.read(context.Background(), name)
		visit(name, p, err)
	}
	return nil
}
