package store

import (
	"os"
	"path/filepath"
)

// What root creates belongs to the owner of its folder, or of the file that it replaces.

func isRoot() bool { return os.Geteuid() == 0 }

// CreateForFolderOwner is called before other code opens a file that it may have to create.
// If root would come to own that file, it is created here, empty.
func CreateForFolderOwner(path string) {
	if !isRoot() {
		return
	}
	file, err := SystemDisk{}.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL)
	if err == nil { // Otherwise it exists, or the caller is about to meet the same failure.
		_ = file.Close()
	}
}

// mkdirForFolderOwner makes each missing folder of path. It leaves failures for os.MkdirAll to report.
func mkdirForFolderOwner(path string) {
	parent := filepath.Dir(path)
	if _, err := os.Lstat(path); err == nil || parent == path {
		return
	}
	mkdirForFolderOwner(parent)
	if os.Mkdir(path, 0o700) == nil {
		copyFolderOwner(path, parent)
	}
}
