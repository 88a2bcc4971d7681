package desktop

import (
	"cmp"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// The first VTE_VERSION and KONSOLE_VERSION that are known to draw sextants themselves.
const (
	firstSextantVTE     = 6000
	firstSextantKonsole = 221203 // LineBlockCharacters.cpp has them there. Older releases were not checked.
)

// Facts are read from the environment. The terminal itself is never asked, since it may never answer.
type Facts struct {
	Dumb      bool
	Colors    int // 0, 16 or 256.
	UTF8      bool
	Sextants  bool   // The terminal is likely to draw U+1FB00 and on.
	Light     bool   // The background is known to be light.
	SSH       string // How ssh reaches this machine, if that is how the user came.
	Container bool

	PastesAsKeys bool // A paste arrives as one key a character, with nothing to mark it.
}

// Detect reads the facts.
func Detect(getenv func(string) string) Facts {
	isUTF8 := localeIsUTF8(getenv)
	isDumb := getenv("TERM") == "dumb"
	return Facts{
		Dumb:      isDumb,
		Colors:    colorCount(getenv),
		UTF8:      isUTF8,
		Sextants:  isUTF8 && drawsSextants(getenv),
		Light:     !isDumb && hasLightBackground(getenv), // A light background gets reverse video.
		SSH:       sshTarget(getenv),
		Container: inContainer(getenv),

		PastesAsKeys: runtime.GOOS == "windows",
	}
}

func colorCount(getenv func(string) string) int {
	terminal := getenv("TERM")
	switch {
	case terminal == "dumb" || getenv("NO_COLOR") != "":
		return 0
	case terminal == "linux" || terminal == "ansi" || strings.HasPrefix(terminal, "vt"):
		return 16
	}
	return 256
}

func localeIsUTF8(getenv func(string) string) bool {
	locale := cmp.Or(getenv("LC_ALL"), getenv("LC_CTYPE"), getenv("LANG"))
	// No locale at all is usual in containers, whose terminals do read UTF-8.
	if locale == "" || runtime.GOOS == "windows" {
		return true
	}
	normalized := strings.ReplaceAll(strings.ToLower(locale), "-", "")
	return strings.Contains(normalized, "utf8")
}

func drawsSextants(getenv func(string) string) bool {
	switch getenv("TERM") {
	case "xterm-kitty", "xterm-ghostty", "wezterm", "foot", "foot-extra", "contour":
		return true
	case "alacritty", "alacritty-direct": // Its changelog says since 0.13.2, but the environment has no version.
		return true
	}

	// Of the variables that name a terminal, only iTerm2's LC_TERMINAL gets through SSH.
	program, version := getenv("TERM_PROGRAM"), getenv("TERM_PROGRAM_VERSION")
	if program == "" || program == "tmux" {
		program, version = getenv("LC_TERMINAL"), getenv("LC_TERMINAL_VERSION")
	}
	if draws, isKnown := programDrawsSextants(program, version); isKnown {
		return draws
	}

	return isAtLeast(getenv("KONSOLE_VERSION"), firstSextantKonsole) ||
		isAtLeast(getenv("VTE_VERSION"), firstSextantVTE) ||
		anySet(getenv, "WT_SESSION", "KITTY_WINDOW_ID", "ALACRITTY_LOG")
}

// programDrawsSextants takes the name and version that a terminal gives itself, in the environment or to tmux.
func programDrawsSextants(name, version string) (draws, isKnown bool) {
	switch strings.ToLower(name) {
	case "wezterm", "ghostty", "kitty", "foot", "contour", "alacritty":
		return true, true
	case "vscode": // The release notes of 1.108 add them to the GPU renderer, which is the default.
		return isAtLeast(version, 1, 108), true
	case "rio": // The changelog lists them under 0.2.13.
		return isAtLeast(version, 0, 2, 13), true
	case "iterm.app", "iterm2": // iTermBoxDrawingBezierCurveFactory.m has them in 3.7. Older releases were not checked.
		return isAtLeast(version, 3, 7), true
	case "konsole": // This is firstSextantKonsole, with dots.
		return isAtLeast(version, 22, 12, 3), true
	case "vte":
		return isAtLeast(version, firstSextantVTE), true
	default:
		return false, false
	}
}

// isAtLeast compares a version such as 1.108.0-insider number by number. A part that is no number counts as zero.
func isAtLeast(version string, oldest ...int) bool {
	var numbers []int
	for part := range strings.SplitSeq(version, ".") {
		number, _ := strconv.Atoi(part)
		numbers = append(numbers, number)
	}
	return slices.Compare(numbers, oldest) >= 0
}

// hasLightBackground reads COLORFGBG, which ends with the background's number. 7 and 15 are the whites.
func hasLightBackground(getenv func(string) string) bool {
	colors := getenv("COLORFGBG")
	return strings.HasSuffix(colors, ";7") || strings.HasSuffix(colors, ";15")
}

func inContainer(getenv func(string) string) bool {
	_, err := os.Stat("/.dockerenv")
	return err == nil || anySet(getenv, "container", "KUBERNETES_SERVICE_HOST")
}

func anySet(getenv func(string) string, names ...string) bool {
	return slices.ContainsFunc(names, func(name string) bool { return getenv(name) != "" })
}
