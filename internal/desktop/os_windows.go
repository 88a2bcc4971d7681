package desktop

import (
	"io"
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

// detach keeps a browser alive after ctrl+c.
func detach(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// disableEcho turns off echo and the console's own line editing, which limits a line's length.
func disableEcho(tty *os.File) (restore func()) {
	console := windows.Handle(tty.Fd())
	var mode uint32
	if err := windows.GetConsoleMode(console, &mode); err != nil {
		return func() {}
	}
	noEcho := mode &^ (windows.ENABLE_ECHO_INPUT | windows.ENABLE_LINE_INPUT)
	_ = windows.SetConsoleMode(console, noEcho) // At worst, typing shows.
	return func() { _ = windows.SetConsoleMode(console, mode) }
}

// foregroundReader returns file: Windows has no job control.
func foregroundReader(file *os.File) io.Reader { return file }
