package store

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"planday-connect/internal/profile"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const name = "in-file"

func readString(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(content)
}

// rotatedDoc returns the fixture's profile with the refresh token "rotated".
func rotatedDoc(t *testing.T, s *Store) string {
	return strings.Replace(readString(t, s.Path(name)), "sample-refresh-token", "rotated", 1)
}

func writePending(t *testing.T, s *Store, doc string) {
	require.NoError(t, os.WriteFile(s.Path(name)+pendingSuffix, []byte(doc), 0o600))
}

func loadToken(t *testing.T, s *Store) string {
	p, err := s.Load(t.Context(), name)
	require.NoError(t, err)
	return p.RefreshToken
}

func rotate(t *testing.T, s *Store) error {
	lock := hold(t, s, name)
	defer lock.Unlock()
	p, err := lock.Load()
	require.NoError(t, err)
	p.RefreshToken = "rotated"
	return lock.Write(p)
}

func TestAWriteThatWasCutShortIsPassedOver(t *testing.T) {
	s := fixture(t)
	writePending(t, s, rotatedDoc(t, s)[:200])
	assert.Equal(t, "sample-refresh-token", loadToken(t, s))
	require.NoError(t, rotate(t, s))
	assert.Equal(t, "rotated", loadToken(t, s))
}

func TestEveryReaderFinishesAWholePendingWrite(t *testing.T) {
	readers := map[string]func(*Store) string{
		"Load": func(s *Store) string { return loadToken(t, s) },
		"Each": func(s *Store) (refreshToken string) {
			require.NoError(t, s.Each(func(_ string, p profile.Profile, _ error) { refreshToken += p.RefreshToken }))
			return refreshToken
		},
	}
	for reader, read := range readers {
		for _, firstWrite := range []bool{false, true} {
			s := fixture(t)
			writePending(t, s, rotatedDoc(t, s))
			if firstWrite {
				require.NoError(t, os.Remove(s.Path(name)))
			}
			assert.Equal(t, "rotated", read(s), reader)
			assert.Contains(t, readString(t, s.Path(name)), "rotated")
			assert.NoFileExists(t, s.Path(name)+pendingSuffix)
		}
	}
}

// limitedDisk is a disk that refuses what an unusual mount does.
type limitedDisk struct {
	SystemDisk
	noRename bool
	noRemove bool
	readOnly string // A path that cannot be written.
}

func (d limitedDisk) Rename(from, to string) error {
	if d.noRename || to == d.readOnly {
		return errors.New("device or resource busy")
	}
	return os.Rename(from, to)
}

func (d limitedDisk) Remove(path string) error {
	if d.noRemove {
		return syscall.EROFS
	}
	return os.Remove(path)
}

func (d limitedDisk) OpenFile(path string, flag int) (File, error) {
	if path == d.readOnly && flag != os.O_RDONLY {
		return nil, syscall.EROFS
	}
	file, err := d.SystemDisk.OpenFile(path, flag)
	return unsyncable{file}, err
}

type unsyncable struct{ File }

func (unsyncable) Sync() error { return syscall.EINVAL }

func TestAFileMountedOnItsOwnIsOverwritten(t *testing.T) {
	s := fixture(t)
	s.Disk = limitedDisk{noRename: true}
	require.NoError(t, rotate(t, s))
	assert.Contains(t, readString(t, s.Path(name)), "rotated")
	assert.NoFileExists(t, s.Path(name)+pendingSuffix)
}

func TestAWriteThatCannotLandIsRolledBack(t *testing.T) {
	s := fixture(t)
	s.Disk = limitedDisk{readOnly: s.Path(name)}
	require.Error(t, rotate(t, s))
	assert.Equal(t, "sample-refresh-token", loadToken(t, s))
}

func TestAPendingWriteThatCannotLandIsStillReadAndKept(t *testing.T) {
	s := fixture(t)
	writePending(t, s, rotatedDoc(t, s))
	s.Disk = limitedDisk{readOnly: s.Path(name)}
	require.Error(t, rotate(t, s))
	assert.Equal(t, "rotated", loadToken(t, s))
}

func TestARotatedTokenReachesAWritableFileInAFolderThatIsNot(t *testing.T) {
	for _, rotated := range []string{"short", strings.Repeat("long", 100)} {
		s := fixture(t)
		s.Disk = limitedDisk{readOnly: s.Path(name) + pendingSuffix}
		require.NoError(t, rotateTo(t, s, rotated))
		assert.Equal(t, rotated, loadToken(t, s))
	}
}

func TestARotatedTokenIsNotSavedWhileAPendingWriteHidesIt(t *testing.T) {
	s := fixture(t)
	writePending(t, s, rotatedDoc(t, s))
	s.Disk = limitedDisk{noRename: true, noRemove: true, readOnly: s.Path(name) + pendingSuffix}
	require.Error(t, rotateTo(t, s, "newer"))
}

func rotateTo(t *testing.T, s *Store, refreshToken string) error {
	lock := hold(t, s, name)
	defer lock.Unlock()
	p, err := lock.Load()
	require.NoError(t, err)
	p.RefreshToken = refreshToken
	_, err = lock.Rotate(p)
	return err
}

// linkProfile moves the profile elsewhere, leaves a link to it, and returns where it is.
func linkProfile(t *testing.T, s *Store) string {
	dir, err := filepath.EvalSymlinks(t.TempDir())
	require.NoError(t, err)
	target := filepath.Join(dir, "shared.json")
	require.NoError(t, os.Rename(s.Path(name), target))
	if err := os.Symlink(target, s.Path(name)); err != nil {
		t.Skip("this system makes no links:", err)
	}
	return target
}

func TestALinkedProfileIsWrittenBehindItsLink(t *testing.T) {
	for _, otherDisk := range []bool{false, true} {
		s := fixture(t)
		s.Disk = limitedDisk{noRename: otherDisk}
		target := linkProfile(t, s)
		require.NoError(t, rotate(t, s))
		assert.Contains(t, readString(t, target), "rotated")
		assert.Equal(t, target, followLink(s.Path(name)))
	}
}

func TestALinkToAReadOnlyProfileGivesWay(t *testing.T) {
	s := fixture(t)
	s.Disk = limitedDisk{readOnly: linkProfile(t, s)}
	require.NoError(t, rotate(t, s))
	assert.Equal(t, "rotated", loadToken(t, s))
}
