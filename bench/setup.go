//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"planday-connect/internal/sandbox"
)

// program is the name of an executable in the benchmark's folder.
type program string

const (
	emptyBuilt   program = "empty"
	floorBuilt   program = "imports-only"
	connectBuilt program = "planday-connect"
	peakMemory   program = "peak"

	// The kernel may cache a copied file in larger pages than one fresh from the linker, which changes
	// both time and memory. So both are measured, and another build is compared copy against copy.
	emptyCopy   program = "empty-copy"
	floorCopy   program = "imports-only-copy"
	connectCopy program = "planday-connect-copy"
	otherCopy   program = "other-copy"
)

// home is the name of a folder of saved connections.
type home string

const (
	noProfiles          home = "none"
	oneProfile          home = "one"
	thousandProfiles    home = "1000"
	tenThousandProfiles home = "10000"
	thousandPortals     home = "portals" // Each has its own refresh token.
	otherBuildsProfile  home = "other"   // Its own, since another build may store another format.
)

// bench is a folder with the programs and their state, and the server that they talk to.
type bench struct {
	dir        string
	server     *server
	otherBuild string // The path given to -against, if any.
}

func (b *bench) setUp() error {
	if b.otherBuild != "" {
		if err := b.setUpOtherBuild(); err != nil {
			return fmt.Errorf("-against needs the path of a planday-connect program: %w", err)
		}
	}

	if err := b.build(); err != nil {
		return fmt.Errorf("building, which must be done from the project's root: %w", err)
	}
	copies := map[program]program{emptyBuilt: emptyCopy, floorBuilt: floorCopy, connectBuilt: connectCopy}
	for built, copied := range copies {
		if err := copyFile(b.path(built), b.path(copied)); err != nil {
			return err
		}
	}

	if err := b.signIn(oneProfile, connectBuilt); err != nil {
		return err
	}
	if err := b.fillWithProfiles(thousandProfiles, 1_000); err != nil {
		return err
	}
	return b.fillWithProfiles(tenThousandProfiles, 10_000)
}

func (b *bench) setUpOtherBuild() error {
	if err := copyFile(b.otherBuild, b.path(otherCopy)); err != nil {
		return err
	}
	return b.signIn(otherBuildsProfile, otherCopy)
}

func (b *bench) build() error {
	if err := buildAsRelease("-o", b.dir, ".", "./bench/empty", "./bench/peak"); err != nil {
		return err
	}
	return b.buildFloor()
}

// buildAsRelease compiles programs static and stripped.
func buildAsRelease(args ...string) error {
	return goCommand(append([]string{"build", "-trimpath", "-ldflags=-s -w"}, args...)...).Run()
}

func goCommand(args ...string) *exec.Cmd {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	cmd.Stderr = os.Stderr
	return cmd
}

// fillWithProfiles saves count copies of the one profile, the first of them as the default.
func (b *bench) fillWithProfiles(h home, count int) error {
	profile, err := os.ReadFile(filepath.Join(b.homePath(oneProfile), "profiles", "default.json"))
	if err != nil {
		return err
	}
	dir := filepath.Join(b.homePath(h), "profiles")
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}

	for i := range count {
		name := fmt.Sprintf("portal-%d.json", i)
		if i == 0 {
			name = "default.json"
		}
		if err := os.WriteFile(filepath.Join(dir, name), profile, 0o600); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) path(p program) string {
	return filepath.Join(b.dir, string(p))
}

func (b *bench) homePath(h home) string {
	return filepath.Join(b.dir, "homes", string(h))
}

// command returns a run of a program that knows only the benchmark's server and the home given.
func (b *bench) command(h home, p program, args ...string) *exec.Cmd {
	cmd := exec.Command(b.path(p), args...)
	cmd.Env = []string{
		"PATH=/usr/local/bin:/usr/bin:/bin",
		"TERM=xterm-256color",
		"PLANDAY_CONNECT_HOME=" + b.homePath(h),
		"PLANDAY_STORE=file",
		"PLANDAY_ISSUER=" + b.server.URL,
		"PLANDAY_CLIENT_ID=" + sandbox.AppID,
		"PLANDAY_REDIRECT_URI=http://localhost:18765/callback",
	}
	return cmd
}

func copyFile(from, to string) error {
	data, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	return os.WriteFile(to, data, 0o700)
}
