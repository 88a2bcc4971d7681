package ui_test

import (
	"log"
	"os"
	"testing"

	"planday-connect/internal/testkit/seeded"
)

// TestMain leaves the source folder, since the property tests press the key that saves a file in the current one.
func TestMain(m *testing.M) {
	dir, err := os.MkdirTemp("", "ui-test-")
	if err != nil {
		log.Fatal(err)
	}
	if err := os.Chdir(dir); err != nil {
		log.Fatal(err)
	}
	seeded.CollectLess()
	m.Run()
	_ = os.RemoveAll(dir) // Windows keeps a folder that is in use.
}
