package store

import (
	"io/fs"
	"os"
	"runtime"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// scannedDisk refuses every step for a while before it lets it through.
type scannedDisk struct {
	SystemDisk
	refusal error
	hold    time.Duration
	since   time.Time // When the current step was first tried.
}

func (d *scannedDisk) check(path string) error {
	if d.since.IsZero() {
		d.since = time.Now()
	}
	if time.Since(d.since) < d.hold {
		return &fs.PathError{Op: "use", Path: path, Err: d.refusal}
	}
	d.since = time.Time{}
	return nil
}

func (d *scannedDisk) OpenFile(path string, flag int) (File, error) {
	if err := d.check(path); err != nil {
		return nil, err
	}
	return d.SystemDisk.OpenFile(path, flag)
}

func (d *scannedDisk) Rename(from, to string) error {
	if err := d.check(from); err != nil {
		return err
	}
	return d.SystemDisk.Rename(from, to)
}

func (d *scannedDisk) Remove(path string) error {
	if err := d.check(path); err != nil {
		return err
	}
	return d.SystemDisk.Remove(path)
}

func TestOnWindowsAHeldFileIsWaitedFor(t *testing.T) {
	for _, refusal := range []error{errAccessDenied, errSharingViolation, errLockViolation} {
		synctest.Test(t, func(t *testing.T) {
			s := fixture(t)
			writePending(t, s, "a leftover")
			s.Disk = windowsDisk{&scannedDisk{refusal: refusal, hold: 1900 * time.Millisecond}}
			require.NoError(t, rotate(t, s))
			assert.Equal(t, "rotated", loadToken(t, s))
			assert.NoFileExists(t, s.Path(name)+pendingSuffix)
		})
	}
}

func TestTheWaitForAHeldFileIsBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		waited := func(disk Disk) time.Duration {
			start := time.Now()
			require.Error(t, disk.Rename("from", "to"))
			return time.Since(start)
		}
		held := &scannedDisk{refusal: errSharingViolation, hold: time.Hour}
		assert.Equal(t, 2*time.Second, waited(windowsDisk{held}))
		assert.Zero(t, waited(windowsDisk{&scannedDisk{refusal: os.ErrNotExist, hold: time.Hour}}))

		s := &Store{Disk: held}
		assert.Equal(t, runtime.GOOS == "windows", waited(s.disk()) > 0, "only Windows waits")
	})
}
