//go:build unix

package store

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/profile"
)

func TestAProfileThatRootWritesKeepsItsOwner(t *testing.T) {
	const user, group = 1234, 5678
	s := fixture(t)
	if err := os.Chown(s.Path(name), user, group); err != nil {
		t.Skip("only root can give a file away:", err)
	}
	require.NoError(t, rotate(t, s))

	var stat syscall.Stat_t
	require.NoError(t, syscall.Stat(s.Path(name), &stat))
	assert.EqualValues(t, user, stat.Uid)
	assert.EqualValues(t, group, stat.Gid)
	assert.EqualValues(t, 0o600, stat.Mode&0o777)
}

func TestWhatRootCreatesBelongsToTheOwnerOfTheFolder(t *testing.T) {
	const user, group = 1234, 5678
	home := t.TempDir()
	if err := os.Chown(home, user, group); err != nil {
		t.Skip("only root can give a file away:", err)
	}
	p, err := fixture(t).Load(t.Context(), name)
	require.NoError(t, err)

	s := &Store{Dir: filepath.Join(home, ".config", "planday-connect"), RescueDirs: []string{home}}
	require.NoError(t, s.Select(t.Context(), name))
	_, err = hold(t, s, name).Create(p, profile.StoreFile)
	require.NoError(t, err)
	_, err = s.Rescue("a-token", "")
	require.NoError(t, err)

	require.NoError(t, filepath.WalkDir(home, func(path string, _ fs.DirEntry, err error) error {
		var stat syscall.Stat_t
		require.NoError(t, syscall.Stat(path, &stat))
		assert.EqualValues(t, user, stat.Uid, path)
		assert.EqualValues(t, group, stat.Gid, path)
		return err
	}))
}
