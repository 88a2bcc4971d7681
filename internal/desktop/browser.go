package desktop

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"

	"planday-connect/internal/text"
)

// Open shows an address or an image with no shell in between, so that & and quotes
// mean nothing. It may take a moment, and its failure is never fatal.
func (d Desktop) Open(target string) error {
	failure := errors.New("no browser was found")
	for _, launcher := range launchers(runtime.GOOS, d.Getenv) {
		path, err := exec.LookPath(launcher[0])
		if err != nil {
			continue
		}
		err = launch(path, launcher[1:], target)
		if err == nil {
			return nil
		}
		failure = fmt.Errorf("%s failed: %s", text.Safe(filepath.Base(path)), text.Safe(err.Error()))
	}
	return failure
}

// launch starts a program on target. One that keeps running has not failed.
func launch(path string, args []string, target string) error {
	target, err := targetFor(path, target)
	if err != nil {
		return err
	}
	cmd := exec.Command(path, withTarget(args, target)...)
	detach(cmd)
	if err := cmd.Start(); err != nil {
		return err
	}
	err = waitBriefly(cmd.Wait)
	if errors.Is(err, errStillRunning) {
		return nil
	}
	return err
}

// launchers returns the commands to try, in order.
func launchers(goos string, getenv func(string) string) [][]string {
	if browser := strings.TrimSpace(getenv("BROWSER")); browser != "" {
		return parseBrowserVariable(browser)
	}
	windowsLauncher := []string{"rundll32.exe", "url.dll,FileProtocolHandler"}
	switch {
	case goos == "darwin":
		return [][]string{{"open"}}
	case goos == "windows":
		return [][]string{windowsLauncher}
	case getenv("WSL_DISTRO_NAME") != "":
		return [][]string{{"wslview"}, windowsLauncher, {"xdg-open"}}
	}
	return [][]string{{"xdg-open"}, {"x-www-browser"}}
}

// parseBrowserVariable reads $BROWSER, which may be a path with spaces, a command with
// arguments, or a list of commands.
func parseBrowserVariable(browser string) [][]string {
	program := text.Path(browser)
	if _, err := exec.LookPath(program); err == nil {
		return [][]string{{program}}
	}
	entries := filepath.SplitList(browser)
	hasURL := strings.Contains(browser, "://") // Its colon separates nothing.
	if len(entries) < 2 || hasURL {
		return [][]string{splitCommand(browser)}
	}
	var commands [][]string
	for _, entry := range entries {
		commands = append(commands, splitCommand(entry))
	}
	return commands
}

// splitCommand splits a command at the spaces outside quotes. It returns at least one word.
// Unlike a shell it leaves backslashes alone, since Windows paths are full of them.
func splitCommand(command string) []string {
	var words []string
	var word string
	var openQuote rune
	for _, r := range strings.TrimSpace(command) {
		inQuotes := openQuote != 0
		isQuote := r == '"' || r == '\''
		switch {
		case inQuotes && r == openQuote:
			openQuote = 0
		case !inQuotes && isQuote:
			openQuote = r
		case inQuotes || r != ' ':
			word += string(r)
		case word != "":
			words = append(words, word)
			word = ""
		}
	}
	return append(words, word)
}

// withTarget puts target in the place of each %s or, if there is none, at the end.
func withTarget(args []string, target string) []string {
	const placeholder = "%s"
	var filled []string
	var placed bool
	for _, arg := range args {
		if strings.Contains(arg, placeholder) {
			placed = true
		}
		filled = append(filled, strings.ReplaceAll(arg, placeholder, target))
	}
	if !placed {
		filled = append(filled, target)
	}
	return filled
}
