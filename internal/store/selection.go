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
	_, err := readJSON(s, s.selectionPath(), &chosen, &chosen.Format)
	if err == nil && profile.CheckName(chosen.Profile) != nil {
		err = damaged(s.selectionPath(), "profile is missing, or cannot be a profile's name")
	}
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return profile.DefaultName, nil
	case diagnose.Is(err, diagnose.Damaged):
		return profile.DefaultName, diagnose.Newf(diagnose.DamagedSelection, "%s", err)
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

	_, err = s.Selected()
	if diagnose.Is(err, diagnose.NewerFormat) {
		return err
	}
	if diagnose.Is(err, diagnose.DamagedSelection) {
		if err := s.setAside(s.selectionPath()); err != nil {
			return err
		}
	}
	return writeJSON(s, s.selectionPath(), selection{Format: format, Profile: name})
}

// Deselect goes back to the default profile if name is the selected one, and reports whether it was.
func (s *Store) Deselect(ctx context.Context, name string) (changed bool, err error) {
	selected, err := s.Selected()
	if diagnose.Is(err, diagnose.DamagedSelection) { // It stays until the user chooses again.
		return false, nil
	}
	if err != nil || selected != name || name == profile.DefaultName {
		return false, err
	}
	if err := s.Select(ctx, profile.DefaultName); err != nil {
		return false, err
	}
	return true, nil
}
