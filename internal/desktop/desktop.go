package desktop

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"github.com/atotto/clipboard"
	"github.com/charmbracelet/x/ansi"

	"planday-connect/internal/text"
)

// helperWait is how long a launcher or clipboard program has to fail. Some run until their window closes.
const helperWait = 2 * time.Second

// Desktop opens and copies things.
type Desktop struct {
	Getenv   func(string) string
	Facts    Facts
	Terminal io.Writer
}

// Open shows an address or an image with no shell in between, so that & and quotes
// mean nothing. It may take a moment, and its failure is never fatal.
func (d Desktop) Open(target string) error {
	err := errors.New("no browser was found")
	for _, launcher := range launchers(runtime.GOOS, d.Getenv) {
		path, lookErr := exec.LookPath(launcher[0])
		if lookErr != nil {
			continue
		}
		cmd := exec.Command(path, withTarget(launcher[1:], target)...)
		detach(cmd)
		if err = cmd.Start(); err == nil {
			if _, err = within(cmd.Wait); err == nil {
				return nil
			}
		}
		err = fmt.Errorf("%s failed: %s", text.Safe(filepath.Base(path)), text.Safe(err.Error()))
	}
	return err
}

// launchers returns the commands to try, in order.
func launchers(goos string, getenv func(string) string) [][]string {
	if browser := strings.TrimSpace(getenv("BROWSER")); browser != "" {
		// It may be a path with spaces, a command with arguments, or a list of commands.
		if _, err := exec.LookPath(browser); err == nil {
			return [][]string{{browser}}
		}
		list := filepath.SplitList(browser)
		if len(list) < 2 || strings.Contains(browser, "://") {
			return [][]string{words(browser)}
		}
		var commands [][]string
		for _, entry := range list {
			commands = append(commands, words(entry))
		}
		return commands
	}
	windows := []string{"rundll32.exe", "url.dll,FileProtocolHandler"}
	switch {
	case goos == "darwin":
		return [][]string{{"open"}}
	case goos == "windows":
		return [][]string{windows}
	case getenv("WSL_DISTRO_NAME") != "":
		return [][]string{{"wslview"}, windows, {"xdg-open"}}
	}
	return [][]string{{"xdg-open"}, {"x-www-browser"}}
}

// words splits a command at the spaces outside quotes. It returns at least one word.
func words(command string) []string {
	list := []string{""}
	var quote rune
	for _, r := range strings.TrimSpace(command) {
		last := &list[len(list)-1]
		switch {
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote != 0 || r != ' ':
			*last += string(r)
		case *last != "":
			list = append(list, "")
		}
	}
	return list
}

func withTarget(args []string, target string) []string {
	filled, placed := make([]string, len(args)), false
	for i, arg := range args {
		filled[i], placed = strings.ReplaceAll(arg, "%s", target), placed || strings.Contains(arg, "%s")
	}
	if placed {
		return filled
	}
	return append(filled, target)
}

func within(run func() error) (finished bool, err error) {
	done := make(chan error, 1)
	go func() { done <- run() }()
	select {
	case err := <-done:
		return true, err
	case <-time.After(helperWait):
		return false, nil
	}
}

// Copy puts s on the clipboard and says how. A terminal never confirms OSC 52,
// so that way it is only "sent".
func (d Desktop) Copy(s string) string {
	tmux := d.Getenv("TMUX") != ""
	if d.Facts.SSH == "" && !tmux {
		if finished, err := within(func() error { return d.toClipboard(s) }); finished && err == nil {
			return "copied"
		}
	}
	sequence := ansi.SetSystemClipboard(s)
	if tmux { // Depending on its settings, tmux takes one form or the other.
		sequence += ansi.TmuxPassthrough(sequence)
	}
	_, _ = io.WriteString(d.Terminal, sequence) // With the terminal gone, nobody is left to tell.
	return "sent to the terminal for its clipboard"
}

// toClipboard finds Linux's clipboard program itself, because the library looks
// only while it initialises, when quickstart hides PATH from it.
func (d Desktop) toClipboard(s string) error {
	if runtime.GOOS == "darwin" || runtime.GOOS == "windows" {
		return clipboard.WriteAll(s)
	}
	for _, tool := range [][]string{
		{"WAYLAND_DISPLAY", "wl-copy"}, {"DISPLAY", "xclip", "-selection", "clipboard"},
		{"DISPLAY", "xsel", "--input", "--clipboard"}, {"WSL_DISTRO_NAME", "clip.exe"},
	} {
		if d.Getenv(tool[0]) == "" {
			continue
		}
		cmd := exec.Command(tool[1], tool[2:]...)
		cmd.Stdin = strings.NewReader(s)
		if detach(cmd); cmd.Run() == nil {
			return nil
		}
	}
	return errors.New("no clipboard program works")
}

// Save writes a new private file whose name is pattern with its * made unique. It goes
// into the working folder if here is set and that can be done, else into the temporary one.
func (Desktop) Save(pattern string, data []byte, here bool) (string, error) {
	var file *os.File
	if here {
		file, _ = os.CreateTemp(".", pattern)
	}
	if file == nil {
		var err error
		if file, err = os.CreateTemp("", pattern); err != nil {
			return "", err
		}
	}
	_, err := file.Write(data)
	return file.Name(), errors.Join(err, file.Close())
}
