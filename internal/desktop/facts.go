package desktop

import (
	"cmp"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// firstSextantVTE is the first VTE_VERSION that draws sextants itself.
const firstSextantVTE = 6000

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
	return Facts{
		Dumb:      getenv("TERM") == "dumb",
		Colors:    colorCount(getenv),
		UTF8:      isUTF8,
		Sextants:  isUTF8 && drawsSextants(getenv),
		Light:     hasLightBackground(getenv),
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
	}
	switch getenv("TERM_PROGRAM") {
	case "WezTerm", "ghostty":
		return true
	}
	vteVersion, _ := strconv.Atoi(getenv("VTE_VERSION")) // Zero if it is not VTE.
	return vteVersion >= firstSextantVTE || anySet(getenv, "WT_SESSION", "KITTY_WINDOW_ID")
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
