package desktop

import (
	"context"
	"os"
	"os/exec"
	"strings"
	"time"
)

// WithTmuxClient corrects Sextants inside tmux, where the environment describes the terminal that started the server,
// and not the one that is attached now. It starts a process, so it is only for commands that draw a QR code.
func (f Facts) WithTmuxClient(getenv func(string) string) Facts {
	if getenv("TMUX") == "" || !f.UTF8 {
		return f
	}
	answer, err := runTmux(getenv, "", "display-message", "-p", "#{client_pid}|#{client_termname}|#{client_termtype}")
	fields := strings.SplitN(strings.TrimSpace(answer), "|", 3)
	if err != nil || len(fields) != 3 || fields[0] == "" {
		return f // With no terminal attached, the environment is the best guess.
	}
	client := tmuxClient{pid: fields[0], term: fields[1], identity: fields[2]}
	f.Sextants = client.drawsSextants()
	return f
}

// tmuxClient is the tmux process that runs in the user's terminal.
type tmuxClient struct {
	pid      string
	term     string // Its TERM.
	identity string // The terminal's answer to XTVERSION, such as "ghostty 1.1.3" or "VTE(7600)". Some give none.
}

func (c tmuxClient) drawsSextants() bool {
	name, version, _ := strings.Cut(strings.NewReplacer("(", " ", ")", "").Replace(c.identity), " ")
	if name == "" || name == "xterm.js" { // VS Code gives the name of its library.
		return drawsSextants(c.environment())
	}
	draws, _ := programDrawsSextants(name, version)
	return draws
}

// environment returns the client's own variables. Without /proc, only TERM is known.
func (c tmuxClient) environment() func(string) string {
	variables := map[string]string{}
	block, _ := os.ReadFile("/proc/" + c.pid + "/environ")
	for entry := range strings.SplitSeq(string(block), "\x00") {
		name, value, _ := strings.Cut(entry, "=")
		variables[name] = value
	}
	variables["TERM"] = c.term
	return func(name string) string { return variables[name] }
}

// runTmux gives a command to the server that TMUX names, and returns what it prints.
func runTmux(getenv func(string) string, input string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), helperTimeout)
	defer cancel()
	cmd := exec.CommandContext(ctx, "tmux", args...)
	cmd.Env = append(os.Environ(), "TMUX="+getenv("TMUX"))
	cmd.Stdin = strings.NewReader(input)
	cmd.WaitDelay = time.Second // The server is handed the pipes, and one that hangs would keep them open.
	output, err := cmd.Output()
	return string(output), err
}
