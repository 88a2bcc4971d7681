//go:build !unix

package store

// copyOwner has nothing to do where a new file takes its permissions from its folder.
func copyOwner(File, string) {}

func copyFolderOwner(string, string) {}
