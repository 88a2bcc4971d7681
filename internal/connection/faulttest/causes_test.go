package faulttest

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"testing/synctest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"planday-connect/internal/connection"
	"planday-connect/internal/profile"
	"planday-connect/internal/store"
)

// cause is one thing that is wrong with a machine, and strikes many steps at once.
type cause struct {
	name   string
	strike func(r *run)

	keepsRotated bool // A profile's file can still take a rotated token.
	keepsAll     bool // Some folder still takes a new file.
}

var causes = []cause{
	{name: "a full disk", keepsRotated: true, strike: func(r *run) { r.store.Disk = fullDisk{} }},
	{name: "a read-only disk", strike: func(r *run) { r.store.Disk = readOnlyDisk{} }},
	{name: "a read-only state folder", keepsAll: true, strike: func(r *run) {
		r.store.Disk = readOnlyDisk{under: r.store.Dir}
	}},
	{name: "no home folder", keepsAll: true, strike: func(r *run) {
		r.store.RescueDirs = []string{filepath.Join(r.t.TempDir(), "nonexistent"), r.t.TempDir()}
		r.store.Disk = readOnlyDisk{under: r.store.Dir} // It would be made in the home folder.
	}},
}

// fullDisk has no free byte, not even at the end of a file. What a file has can be overwritten.
type fullDisk struct{ store.SystemDisk }

func (d fullDisk) OpenFile(path string, flag int) (store.File, error) {
	opened, err := d.SystemDisk.OpenFile(path, flag)
	if err != nil {
		return nil, err
	}
	info, err := os.Stat(path)
	return fullFile{File: opened, size: int(info.Size())}, err
}

type fullFile struct {
	store.File
	size int
}

func (f fullFile) Write(data []byte) (int, error) {
	written, err := f.File.Write(data[:min(len(data), f.size)])
	if written < len(data) {
		return written, syscall.ENOSPC
	}
	return written, err
}

// readOnlyDisk refuses every change under one folder, or anywhere if that is empty.
type readOnlyDisk struct {
	store.SystemDisk
	under string
}

func (d readOnlyDisk) change(path string, effect func() error) error {
	if strings.HasPrefix(path, d.under) {
		return syscall.EROFS
	}
	return effect()
}

func (d readOnlyDisk) OpenFile(path string, flag int) (store.File, error) {
	if flag != os.O_RDONLY && strings.HasPrefix(path, d.under) {
		return nil, syscall.EROFS
	}
	return d.SystemDisk.OpenFile(path, flag)
}

func (d readOnlyDisk) Rename(from, to string) error {
	return d.change(to, func() error { return os.Rename(from, to) })
}

func (d readOnlyDisk) Remove(path string) error {
	return d.change(path, func() error { return os.Remove(path) })
}

func environmentToken(ctx context.Context, r *run) error {
	_, err := r.fromEnvironment().Token(ctx, "")
	return err
}

func environmentRefresh(ctx context.Context, r *run) error {
	c := r.fromEnvironment()
	err := c.Refresh(ctx)
	r.tell(c.SaveErr)
	return err
}

func (r *run) fromEnvironment() *connection.Connection {
	r.imported = r.server.issue("1")
	return r.manager().FromEnvironment(r.settings(""), r.imported)
}

// playWith runs a scenario on a machine that strike has changed since the connections were saved.
func playWith(t *testing.T, s scenario, strike func(r *run)) *run {
	do := s.operation.do
	s.operation.do = func(ctx context.Context, r *run) error {
		strike(r)
		return do(ctx, r)
	}
	return play(t, s, -1, noFault)
}

func TestNoCauseLosesATokenInSilence(t *testing.T) {
	all := append([]operation{
		{name: "token from the environment", do: environmentToken},
		{name: "refresh from the environment", do: environmentRefresh},
	}, operations...)
	for _, cause := range causes {
		for _, operation := range all {
			for _, rotates := range []bool{false, true} {
				for _, mode := range []profile.StoreMode{profile.StoreFile, profile.StoreAuto, profile.StoreKeyring} {
					s := scenario{operation: operation, rotates: rotates, mode: mode}
					name := fmt.Sprintf("%s, %s, rotation %t, store %s", cause.name, operation.name, rotates, mode)
					t.Run(name, func(t *testing.T) {
						t.Parallel()
						synctest.Test(t, func(t *testing.T) { tryCause(t, s, cause) })
					})
				}
			}
		}
	}
}

func tryCause(t *testing.T, s scenario, cause cause) {
	r := playWith(t, s, cause.strike)
	assert.Empty(t, r.changedBystanders())
	if len(r.lostTokens()) == 0 {
		return
	}

	isImport := strings.Contains(s.operation.name, "import")
	isRotation := s.operation.existing != "" && !strings.Contains(s.operation.name, "sign-in")
	hasPlace := cause.keepsAll || isRotation && (cause.keepsRotated || s.mode != profile.StoreFile)
	assert.False(t, hasPlace, "a token that had a place is lost: %q", r.told)
	assert.False(t, isImport, "an import that could not be saved spent its token")
	require.Error(t, r.err, "a token is lost, and the command succeeds")
	assert.Contains(t, strings.Join(r.told, "\n"), "no rescue file could be written")
}

func TestAFullDiskTakesATokenThatTheKeyringRefuses(t *testing.T) {
	s := scenario{operation: operation{existing: "1", do: expiredToken}, rotates: true, mode: profile.StoreAuto}
	synctest.Test(t, func(t *testing.T) {
		r := playWith(t, s, func(r *run) {
			r.store.Disk = fullDisk{}
			r.store.Keyring = readOnlyKeyring{r.keyring}
		})
		require.NoError(t, r.err)
		assert.Empty(t, r.lostTokens(), "the profile has grown by the token")
	})
}

type readOnlyKeyring struct{ store.Keyring }

func (readOnlyKeyring) Set(string, string) error { return syscall.ENOSPC }

func TestTwoProcessesTakeTurnsOnAFullDisk(t *testing.T) {
	takeTurns := func(ctx context.Context, r *run) error {
		return r.withSaved(ctx, func(first *connection.Connection) error {
			r.tell(first.Refresh(ctx))
			r.tell(refresh(ctx, r))
			_, err := first.Token(ctx, first.AccessToken)
			return err
		})
	}
	s := scenario{operation: operation{existing: "1", do: takeTurns}, rotates: true, mode: profile.StoreFile}
	synctest.Test(t, func(t *testing.T) {
		r := playWith(t, s, func(r *run) { r.store.Disk = fullDisk{} })
		require.NoError(t, r.err)
		assert.Empty(t, r.lostTokens())
	})
}
