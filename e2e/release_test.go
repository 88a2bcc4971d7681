//go:build e2e && linux

package e2e

import (
	"debug/buildinfo"
	"debug/elf"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/sandbox"
)

func inFolder(dir, name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	return cmd
}

func releaseVersion(t *testing.T) string { return strings.Fields(newUser(t).must("--version"))[1] }

func signInWith(t *testing.T, installed string) {
	u := newUser(t)
	u.program = installed
	u.useSandbox(sandbox.Options{AutoApprove: true})
	assert.Contains(t, u.must("login"), "Connected to Sample Cafe")
	assert.Contains(t, u.must("api", "portal/v1.0/info"), "sample-cafe")
}

func TestTheRelease(t *testing.T) {
	dist, version := t.TempDir(), releaseVersion(t)
	succeed(t, exec.Command("../scripts/release", dist))
	assert.Equal(t, 8, strings.Count(succeed(t, inFolder(dist, "sha256sum", "--check", "checksums.txt")), ": OK"))

	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, arch := range []string{"amd64", "arm64"} {
			folder, binary := "planday-connect_"+version+"_"+system+"_"+arch, "planday-connect"
			if system == "windows" {
				binary += ".exe"
				succeed(t, inFolder(dist, "unzip", "-q", folder+".zip"))
			} else {
				succeed(t, inFolder(dist, "tar", "-xzf", folder+".tar.gz"))
			}
			info, err := buildinfo.ReadFile(filepath.Join(dist, folder, binary))
			require.NoError(t, err)
			assert.Subset(t, info.Settings, []debug.BuildSetting{{Key: "GOOS", Value: system}, {Key: "GOARCH", Value: arch}, {Key: "CGO_ENABLED", Value: "0"}})
			assert.FileExists(t, filepath.Join(dist, folder, "completions", "planday-connect.bash"))
		}
	}

	deb := "planday-connect_" + version + "_" + runtime.GOARCH + ".deb"
	assert.Equal(t, version+"\n", succeed(t, inFolder(dist, "dpkg-deb", "--field", deb, "Version")))
	succeed(t, inFolder(dist, "dpkg-deb", "--extract", deb, "root"))
	installed := filepath.Join(dist, "root/usr/bin/planday-connect")
	assert.Equal(t, version, strings.Fields(succeed(t, exec.Command(installed, "--version")))[1])
	signInWith(t, installed)

	binary, err := elf.Open(installed)
	require.NoError(t, err)
	defer binary.Close()
	assert.Nil(t, binary.Section(".interp"), "it is static")
	man := finish(inFolder(dist, "man", "--warnings", "--local-file", "root/usr/share/man/man1/planday-connect.1.gz"))
	assert.Contains(t, man.out, "EXIT STATUS")
	assert.Empty(t, man.err)
	succeed(t, inFolder(dist, "bash", "-n", "root/usr/share/bash-completion/completions/planday-connect"))
}

func TestGoInstallFromAClone(t *testing.T) {
	clone, gobin := t.TempDir(), t.TempDir()
	succeed(t, exec.Command("git", "clone", "--quiet", "..", clone))
	install := inFolder(clone, "go", "install", "-buildvcs=true", ".") // The default, unless the machine turns it off.
	install.Env = append(os.Environ(), "GOBIN="+gobin)
	succeed(t, install)

	installed, commit := filepath.Join(gobin, "planday-connect"), succeed(t, inFolder(clone, "git", "rev-parse", "HEAD"))
	assert.Equal(t, "planday-connect "+releaseVersion(t)+" ("+commit[:7]+")\n", succeed(t, exec.Command(installed, "--version")))
	signInWith(t, installed)
}
