//go:build unix

package desktop

import (
	"os"
	"os/exec"
	"syscall"
)

// detach keeps a browser away from this terminal, and alive after ctrl+c.
func detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }

// enableEscapes has nothing to turn on: TERM says what a terminal can do.
func enableEscapes(*os.File) error { return nil }
