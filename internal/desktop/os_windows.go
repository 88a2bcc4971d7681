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

// enableEscapes turns on VT processing, without which a classic console prints escape sequences as text.
// It is left on, as other programs in a pipeline may be relying on it by then.
func enableEscapes(file *os.File) error {
	if !IsTerminal(file) {
		return nil
	}
	console := windows.Handle(file.Fd())
	var mode uint32
	if err := windows.GetConsoleMode(console, &mode); err != nil {
		return err
	}
	mode |= windows.ENABLE_PROCESSED_OUTPUT | windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	return windows.SetConsoleMode(console, mode)
}

// CanSuspend is false, as Windows has no job control.
func CanSuspend() bool { return false }
