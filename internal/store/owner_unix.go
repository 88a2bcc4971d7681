//go:build unix

package store

import (
	"os"
	"syscall"
)

// copyOwner gives a new file the owner of the one that it replaces. Otherwise one refresh by root,
// under sudo or in a container, would lock the user out of their own profile.
func copyOwner(file File, replaced string) {
	var old syscall.Stat_t
	osFile, isReal := file.(*os.File)
	if isReal && syscall.Stat(replaced, &old) == nil {
		_ = osFile.Chown(int(old.Uid), int(old.Gid)) // Only root can give a file away.
	}
}
