// Package desktop knows the machine and terminal that the user sits at.
package desktop

import (
	"cmp"
	"net"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"planday-connect/internal/text"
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
}

// Detect reads the facts.
func Detect(getenv func(string) string) Facts {
	term := getenv("TERM")
	f := Facts{Dumb: term == "dumb", Colors: 256, UTF8: true, SSH: sshTarget(getenv), Container: inContainer(getenv)}
	switch {
	case f.Dumb || getenv("NO_COLOR") != "":
		f.Colors = 0
	case term == "linux" || term == "ansi" || strings.HasPrefix(term, "vt"):
		f.Colors = 16
	}
	// No locale at all is usual in containers, whose terminals do read UTF-8.
	if locale := cmp.Or(getenv("LC_ALL"), getenv("LC_CTYPE"), getenv("LANG")); locale != "" && runtime.GOOS != "windows" {
		f.UTF8 = strings.Contains(strings.ReplaceAll(strings.ToLower(locale), "-", ""), "utf8")
	}
	vte, _ := strconv.Atoi(getenv("VTE_VERSION"))
	f.Sextants = f.UTF8 && (vte >= 6000 || getenv("WT_SESSION") != "" || getenv("KITTY_WINDOW_ID") != "" ||
		slices.Contains([]string{"WezTerm", "ghostty"}, getenv("TERM_PROGRAM")) ||
		slices.Contains([]string{"xterm-kitty", "xterm-ghostty", "wezterm", "foot", "foot-extra", "contour"}, term))
	colors := getenv("COLORFGBG")
	f.Light = strings.HasSuffix(colors, ";15") || strings.HasSuffix(colors, ";7")
	return f
}

func sshTarget(getenv func(string) string) string {
	if getenv("SSH_CONNECTION")+getenv("SSH_TTY")+getenv("SSH_CLIENT") == "" {
		return ""
	}
	var port string
	server, _ := os.Hostname() // Only a fallback.
	if parts := strings.Fields(getenv("SSH_CONNECTION")); len(parts) == 4 {
		if server = parts[2]; parts[3] != "22" {
			port = "-p " + text.ShellQuote(parts[3]) + " "
		}
	}
	if user := cmp.Or(getenv("USER"), getenv("USERNAME")); user != "" {
		server = user + "@" + server
	}
	return text.Safe(port + text.ShellQuote(server))
}

func inContainer(getenv func(string) string) bool {
	_, err := os.Stat("/.dockerenv")
	return err == nil || getenv("container")+getenv("KUBERNETES_SERVICE_HOST") != ""
}

// Forward returns the ssh command that brings a port on the user's own machine to a listener here.
func (f Facts) Forward(port, listener string) string {
	if host, listenPort, err := net.SplitHostPort(listener); err == nil && (host == "127.0.0.1" || net.ParseIP(host).IsUnspecified()) {
		listener = "localhost:" + listenPort
	}
	return "ssh -L " + text.ShellQuote(port+":"+listener) + " " + f.SSH
}
