package desktop

import (
	"errors"
	"io"
	"os/exec"
	"runtime"
	"strings"

	"github.com/atotto/clipboard"
	"github.com/charmbracelet/x/ansi"
)

// clipboardPrograms are tried in order, each only if its environment variable is set.
var clipboardPrograms = []struct {
	variable string
	name     string
	args     []string
}{
	{"WAYLAND_DISPLAY", "wl-copy", nil},
	{"DISPLAY", "xclip", []string{"-selection", "clipboard"}},
	{"DISPLAY", "xsel", []string{"--input", "--clipboard"}},
	{"WSL_DISTRO_NAME", "clip.exe", nil},
}

// Copy puts s on the clipboard and says how. A terminal never confirms OSC 52,
// so that way it is only "sent".
func (d Desktop) Copy(s string) string {
	isCopied := d.Facts.SSH == "" && waitBriefly(func() error { return d.writeSystemClipboard(s) }) == nil

	var isInBuffer bool
	if d.Getenv("TMUX") != "" { // Even after a copy, since the user may have attached from another machine.
		isInBuffer = d.sendThroughTmux(s)
	} else if !isCopied {
		d.send(ansi.SetSystemClipboard(s))
	}

	switch {
	case isCopied:
		return "copied"
	case isInBuffer:
		return "copied to tmux's buffer, and sent to the terminal for its clipboard"
	default:
		return "sent to the terminal for its clipboard"
	}
}

// sendThroughTmux has tmux send s to the terminal, since by default it drops a program's own OSC 52.
// It reports whether s is in tmux's paste buffer.
func (d Desktop) sendThroughTmux(s string) bool {
	if _, err := runTmux(d.Getenv, s, "load-buffer", "-w", "-"); err == nil {
		return true
	}

	// Before 3.2 there is no -w. Depending on its settings, tmux takes one form of the sequence or the other.
	sequence := ansi.SetSystemClipboard(s)
	d.send(sequence + ansi.TmuxPassthrough(sequence))
	_, err := runTmux(d.Getenv, s, "load-buffer", "-")
	return err == nil
}

func (d Desktop) send(sequence string) {
	_, _ = io.WriteString(d.Terminal, sequence) // With the terminal gone, nobody is left to tell.
}

// writeSystemClipboard finds Linux's clipboard program itself, because the library looks
// only while it initialises, when initenv hides PATH from it.
func (d Desktop) writeSystemClipboard(s string) error {
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" {
		return clipboard.WriteAll(s)
	}
	for _, program := range clipboardPrograms {
		if d.Getenv(program.variable) == "" {
			continue
		}
		cmd := exec.Command(program.name, program.args...)
		cmd.Stdin = strings.NewReader(s)
		detach(cmd)
		if err := cmd.Run(); err == nil {
			return nil
		}
	}
	return errors.New("no clipboard program works")
}
