package store

import (
	"context"
	"errors"
	"io/fs"
	"path/filepath"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
)

// selection is the file that says which profile commands use when none is named.
type selection struct {
	Format  int    `json:"format"`
	Profile string `json:"profile"`
}

func (s *Store) selectionPath() string { return filepath.Join(s.Dir, "selected.json") }

// Selected returns the profile that commands use when none is named. With an error it returns the default.
func (s *Store) Selected() (string, error) {
	var chosen selection
	err := readJSON(s, s.selectionPath(), &chosen, &chosen.Format)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return profile.DefaultName, nil
	case err != nil && !diagnose.Is(err, diagnose.Damaged):
		return profile.DefaultName, err
	case err != nil || profile.CheckName(chosen.Profile) != nil:
		cause := damaged(s.selectionPath(), "it names no profile")
		cause.Kind = diagnose.DamagedSelection
		return profile.DefaultName, s.setAside(s.selectionPath(), cause)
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
	return writeJSON(s, s.selectionPath(), selection{Format: format, Profile: name})
}

// Deselect goes back to the default profile if name is the selected one, and reports whether it was.
func (s *Store) Deselect(ctx context.Context, name string) (changed bool, err error) {
	selected, err := s.Selected()
	if err != nil || selected != name || name == profile.DefaultName {
		return false, err
	}
	if err := s.Select(ctx, profile.DefaultName); err != nil {
		return false, err
	}
	return true, nil
}
