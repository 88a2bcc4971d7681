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
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/planday"
	"planday-connect/internal/sandbox"
	"planday-connect/internal/testkit"
)

func inFolder(dir, name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	return cmd
}

func releaseVersion(t *testing.T) string { return strings.Fields(newUser(t).mustRun("--version"))[1] }

func signInWith(t *testing.T, installed string) {
	u := newUser(t)
	u.program = installed
	u.useSandbox(sandbox.Options{AutoApprove: true})
	assert.Contains(t, u.mustRun("login"), "Connected to Sample Cafe")
	assert.Contains(t, u.mustRun("api", "portal/v1.0/info"), "sample-cafe")
}

// releaseTargets have each system and each architecture. No code is specific to a pair of them.
var releaseTargets = []string{"linux/amd64", "linux/arm64", "windows/amd64", "darwin/arm64"}

// buildRelease builds once for all tests, into a folder that goes with binDir.
var buildRelease = sync.OnceValues(func() (string, result) {
	dist := filepath.Join(binDir, "dist")
	return dist, runCommand(exec.Command("../scripts/release", append([]string{dist}, releaseTargets...)...))
})

// releaseFolder returns where the release's files are.
func releaseFolder(t *testing.T) string {
	testkit.DependOnSources(t)
	dist, build := buildRelease()
	require.Zero(t, build.code, build.stderr)
	return dist
}

// unpackRelease unpacks one system's archive, and returns the program's path.
func unpackRelease(t *testing.T, system, arch string) string {
	folder := "planday-connect_" + releaseVersion(t) + "_" + system + "_" + arch
	archive := filepath.Join(releaseFolder(t), folder)
	dir := t.TempDir()
	if system == "windows" {
		mustRunCommand(t, inFolder(dir, "unzip", "-q", archive+".zip"))
		return filepath.Join(dir, folder, "planday-connect.exe")
	}
	mustRunCommand(t, inFolder(dir, "tar", "-xzf", archive+".tar.gz"))
	return filepath.Join(dir, folder, "planday-connect")
}

func TestTheRelease(t *testing.T) {
	t.Parallel()
	dist := releaseFolder(t)
	checksums := mustRunCommand(t, inFolder(dist, "sha256sum", "--check", "checksums.txt"))
	const debianPackages = 2
	assert.Equal(t, len(releaseTargets)+debianPackages, strings.Count(checksums, ": OK"))
	for _, target := range releaseTargets {
		system, arch, _ := strings.Cut(target, "/")
		checkArchive(t, system, arch)
	}
	checkDebianPackage(t, dist, releaseVersion(t))
}

func checkArchive(t *testing.T, system, arch string) {
	binary := unpackRelease(t, system, arch)
	info, err := buildinfo.ReadFile(binary)
	require.NoError(t, err)
	assert.Subset(t, info.Settings, []debug.BuildSetting{
		{Key: "GOOS", Value: system},
		{Key: "GOARCH", Value: arch},
		{Key: "CGO_ENABLED", Value: "0"},
	})
	assert.FileExists(t, filepath.Join(filepath.Dir(binary), "completions", "planday-connect.bash"))
}

func checkDebianPackage(t *testing.T, dist, version string) {
	deb := "planday-connect_" + version + "_" + runtime.GOARCH + ".deb"
	assert.Equal(t, version+"\n", mustRunCommand(t, inFolder(dist, "dpkg-deb", "--field", deb, "Version")))
	mustRunCommand(t, inFolder(dist, "dpkg-deb", "--extract", deb, "root"))
	installed := filepath.Join(dist, "root/usr/bin/planday-connect")
	assert.Equal(t, version, strings.Fields(mustRunCommand(t, exec.Command(installed, "--version")))[1])
	signInWith(t, installed)

	binary, err := elf.Open(installed)
	require.NoError(t, err)
	defer binary.Close()
	assert.Nil(t, binary.Section(".interp"), "it is static")

	const manPage = "root/usr/share/man/man1/planday-connect.1.gz"
	man := runCommand(inFolder(dist, "man", "--warnings", "--local-file", manPage))
	assert.Contains(t, man.stdout, "EXIT STATUS")
	assert.Empty(t, man.stderr)
	mustRunCommand(t, inFolder(dist, "bash", "-n", "root/usr/share/bash-completion/completions/planday-connect"))
}

func TestTheLinuxReleaseForARM64(t *testing.T) {
	t.Parallel()
	binary := unpackRelease(t, "linux", "arm64")
	u := newUser(t)
	server := u.useSandbox(sandbox.Options{AutoApprove: true})
	emulate := func(args ...string) string {
		return mustRunCommand(t, u.command("qemu-aarch64-static", append([]string{binary}, args...)...))
	}

	assert.Contains(t, emulate("login"), "Connected to Sample Cafe")
	assert.Equal(t, u.mustRun("token"), emulate("token"))
	require.NoError(t, expireProfile(u.profilePath()))
	refreshed := emulate("token")
	assert.Equal(t, u.mustRun("token"), refreshed)
	assert.Equal(t, 2, server.Count(planday.TokenPath), "the exchange and one refresh")
}

func TestGoInstallFromAClone(t *testing.T) {
	t.Parallel()
	clone := t.TempDir()
	gobin := t.TempDir()
	mustRunCommand(t, exec.Command("git", "clone", "--quiet", "..", clone))
	// -buildvcs is the default, unless the machine turns it off.
	install := inFolder(clone, "go", "install", "-buildvcs=true", ".")
	install.Env = append(os.Environ(), "GOBIN="+gobin)
	mustRunCommand(t, install)

	installed := filepath.Join(gobin, "planday-connect")
	commit := mustRunCommand(t, inFolder(clone, "git", "rev-parse", "HEAD"))
	want := "planday-connect " + releaseVersion(t) + " (" + commit[:7] + ")\n"
	assert.Equal(t, want, mustRunCommand(t, exec.Command(installed, "--version")))
	signInWith(t, installed)
}
