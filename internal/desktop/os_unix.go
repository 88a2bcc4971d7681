//go:build unix

package desktop

import (
	"os/exec"
	"syscall"
)

// detach keeps a browser away from this terminal, and alive after ctrl+c.
func detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }
