package store

import (
	"encoding/json"
	"errors"
	"io/fs"
	"os"
	"unicode/utf8"

	"planday-connect/internal/diagnose"
	"planday-connect/internal/profile"
	"planday-connect/internal/text"
)

// format is the version of the files written here. Raise it, with a migration and a fixture in
// testdata, for any change that would make an older release misread a file or lose a token.
const format = 1

// readJSON reads a versioned file into a value, of which version is the format field. A file that is not
// Unicode is read as Windows-1252, which isGuess reports. It returns fs.ErrNotExist if there is no file.
func readJSON[T any](s *Store, path string, into *T, version *int) (isGuess bool, err error) {
	doc, err := s.readText(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return false, fs.ErrNotExist
	case errors.Is(err, text.ErrTooLarge):
		return false, damaged(path, err.Error())
	case err != nil:
		return false, diskError(err)
	}
	isGuess = !utf8.ValidString(doc)
	if isGuess {
		doc = text.FromWindows1252(doc)
	}
	err = json.Unmarshal([]byte(doc), into)
	if err != nil || *version != format {
		return false, whyUnreadable(path, doc, err)
	}
	return isGuess, nil
}

func whyUnreadable(path, doc string, parseErr error) error {
	// The version is read on its own, because the rest of a newer file may have any shape.
	var head struct{ Format int }
	if json.Unmarshal([]byte(doc), &head) == nil && head.Format > format {
		return diagnose.Newf(diagnose.NewerFormat,
			"%s has format %d, and this release reads up to format %d", text.Safe(path), head.Format, format)
	}
	if parseErr != nil {
		return damaged(path, describeMistake(doc, parseErr))
	}
	return damaged(path, "it has no format field")
}

// record is what a profile's file holds: a connection, or only the names of keyring entries to delete.
type record struct {
	profile.Profile
	pending    bool // It was read from a write that is whole but not in place yet.
	isSetAside bool // It is empty because the file is damaged, and a copy of that is kept.
}

// readRecord prefers a pending write that is whole: a process that died between writing
// and renaming may have left the only working token there. With no file, the record is empty.
func (s *Store) readRecord(name string) (record, error) {
	path := s.Path(name)
	pending, found, err := s.readPending(path)
	if found || err != nil {
		return record{Profile: pending, pending: found}, err
	}
	p, err := s.readProfile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return record{}, nil
	}
	return record{Profile: p}, err
}

// readPending ignores a pending file that is incomplete, but fails on one that cannot be read.
func (s *Store) readPending(path string) (p profile.Profile, found bool, err error) {
	info, err := os.Lstat(path + pendingSuffix)
	if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return profile.Profile{}, false, nil //nolint:nilerr // Reading the profile itself reports a bad folder.
	}
	p, err = s.readProfile(path + pendingSuffix)
	if errors.Is(err, fs.ErrNotExist) || diagnose.Is(err, diagnose.Damaged) {
		return profile.Profile{}, false, nil
	}
	return p, err == nil, err
}

func (s *Store) readProfile(path string) (profile.Profile, error) {
	var p profile.Profile
	isGuess, err := readJSON(s, path, &p, &p.Format)
	if err != nil {
		return profile.Profile{}, err
	}
	if isGuess && !isASCIIOutsidePortal(p) {
		return profile.Profile{}, damaged(path, "it is not in UTF-8 or UTF-16")
	}
	onlyLeftovers := isEmpty(p) && len(p.LeftoverAccounts) > 0
	if field := p.InvalidField(); field != "" && !onlyLeftovers {
		return profile.Profile{}, damaged(path, field+" is missing, or holds a space or a character outside ASCII")
	}
	return p, nil
}

// isASCIIOutsidePortal reports whether a wrong guess at the code page could only misspell the portal's name.
func isASCIIOutsidePortal(p profile.Profile) bool {
	p.Portal = nil
	doc, err := json.Marshal(p)
	return err == nil && utf8.RuneCount(doc) == len(doc)
}

// isEmpty reports whether p holds no connection.
func isEmpty(p profile.Profile) bool {
	return p.Issuer == "" && p.AccessToken == "" && !p.HasRefreshToken()
}

// connection returns the record's profile, or says that there is none.
func (r record) connection(name string) (profile.Profile, error) {
	switch {
	case !isEmpty(r.Profile):
		return r.Profile, nil
	case len(r.LeftoverAccounts) > 0:
		return profile.Profile{}, diagnose.Newf(diagnose.NotConnected,
			"not connected: profile %s was removed, and only its keyring entry is left to delete", name)
	default:
		return profile.Profile{}, diagnose.Newf(diagnose.NotConnected,
			"not connected: there is no profile named %s", text.Quote(name))
	}
}
