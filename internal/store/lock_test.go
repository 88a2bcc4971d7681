//go:build unix

package store

import (
	"context"
	"os"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/diagnose"
)

func assertBusy(t *testing.T, s *Store, name string) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	_, err := s.LockIfPossible(ctx, name)
	assert.True(t, diagnose.Is(err, diagnose.Busy), "%s in %s", name, s.Dir)
}

func TestEveryNameForAFileSharesItsLock(t *testing.T) {
	s := fixture(t)
	require.NoError(t, os.Symlink(name+".json", s.Path("alias")))
	linkedFile := &Store{Dir: t.TempDir()}
	require.NoError(t, os.Mkdir(linkedFile.profilesDir(), 0o700))
	require.NoError(t, os.Symlink(s.Path(name), linkedFile.Path("other")))
	linkedFolder := &Store{Dir: t.TempDir()}
	require.NoError(t, os.Symlink(s.profilesDir(), linkedFolder.profilesDir()))

	hold(t, s, name)
	assertBusy(t, s, "alias")
	assertBusy(t, linkedFile, "other")
	assertBusy(t, linkedFolder, name)
}

func TestAFolderThatTakesNoLockFileIsLockedItself(t *testing.T) {
	s := fixture(t)
	require.NoError(t, os.WriteFile(s.locksDir(), nil, 0o600))
	lock, err := s.LockIfPossible(t.Context(), name)
	require.NoError(t, err)
	defer lock.Unlock()
	assertBusy(t, s, name)
}
