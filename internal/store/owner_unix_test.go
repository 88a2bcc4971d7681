//go:build unix

package store

import (
	"os"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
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
