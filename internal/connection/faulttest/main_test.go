package faulttest

import (
	"os"
	"testing"
)

// TestMain keeps the files of thousands of runs in memory where it can, which nearly halves their time.
func TestMain(m *testing.M) {
	if dir, err := os.MkdirTemp("/dev/shm", "faulttest"); err == nil {
		defer os.RemoveAll(dir)
		os.Setenv("TMPDIR", dir)
	}
	m.Run()
}
