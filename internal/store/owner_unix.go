//go:build unix

package store

import (
	"os"
	"syscall"
)

// copyOwner gives an open file the owner of the file or folder at model. Otherwise one command
// run by root, under sudo or in a container, would lock the user out of their own files.
func copyOwner(file File, model string) {
	var stat syscall.Stat_t
	osFile, isReal := file.(*os.File)
	if isReal && syscall.Stat(model, &stat) == nil {
		_ = osFile.Chown(int(stat.Uid), int(stat.Gid)) // Only root can give a file away.
	}
}

// copyFolderOwner is copyOwner for a new folder. It follows no link, which the user could have put in its place.
func copyFolderOwner(path, model string) {
	folder, err := os.OpenFile(path, os.O_RDONLY|syscall.O_DIRECTORY|syscall.O_NOFOLLOW, 0)
	if err == nil {
		copyOwner(folder, model)
		_ = folder.Close()
	}
}
