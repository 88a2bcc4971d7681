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
	inTmux := d.Getenv("TMUX") != ""
	if d.Facts.SSH == "" && !inTmux {
		err := waitBriefly(func() error { return d.writeSystemClipboard(s) })
		if err == nil {
			return "copied"
		}
	}

	sequence := ansi.SetSystemClipboard(s)
	if inTmux { // Depending on its settings, tmux takes one form or the other.
		sequence += ansi.TmuxPassthrough(sequence)
	}
	_, _ = io.WriteString(d.Terminal, sequence) // With the terminal gone, nobody is left to tell.
	return "sent to the terminal for its clipboard"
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
