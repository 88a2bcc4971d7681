//go:build unix

package e2e

import (
	"fmt"
	"io"
	"log"
	"net/http"
	"net/http/cookiejar"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"planday-connect/internal/testkit/seeded"
)

var (
	binDir  string // Holds the program, and a link to this test binary that acts as a browser.
	program string // The built program.
)

func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "browse" {
		if _, err := browse(os.Args[1] + os.Getenv("BROWSE_SUFFIX")); err != nil {
			log.Fatal(err)
		}
		return
	}
	if err := build(); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(binDir)
	seeded.OverlapWaits(4)
	m.Run()
}

func build() error {
	var err error
	binDir, err = os.MkdirTemp("", "planday-connect-e2e")
	if err != nil {
		return err
	}
	program = filepath.Join(binDir, "planday-connect")
	out, err := exec.Command("go", "build", "-o", program, "..").CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w: %s", err, out)
	}

	self, err := os.Executable()
	if err != nil {
		return err
	}
	return os.Symlink(self, filepath.Join(binDir, "browse"))
}

// browse follows an address to its last page.
func browse(address string) (string, error) {
	jar, err := cookiejar.New(nil)
	if err != nil {
		return "", err
	}
	client := &http.Client{Jar: jar}
	resp, err := client.Get(address)
	if err != nil {
		return "", err
	}
	defer resp.Body.Close()
	page, err := io.ReadAll(resp.Body)
	return string(page), err
}
