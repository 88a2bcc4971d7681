package desktop

import (
	"cmp"
	"net"
	"os"
	"strings"

	"planday-connect/internal/text"
)

const defaultSSHPort = "22"

// Forward returns the ssh command that brings a port on the user's own machine to a listener here.
func (f Facts) Forward(port, listener string) string {
	host, listenerPort, err := net.SplitHostPort(listener)
	isLocalhost := host == "127.0.0.1" || net.ParseIP(host).IsUnspecified()
	if err == nil && isLocalhost {
		listener = "localhost:" + listenerPort
	}
	return "ssh -L " + text.ShellQuote(port+":"+listener) + " " + f.SSH
}

// sshTarget returns the arguments with which ssh reaches this machine, or nothing outside an SSH session.
func sshTarget(getenv func(string) string) string {
	if !anySet(getenv, "SSH_CONNECTION", "SSH_TTY", "SSH_CLIENT") {
		return ""
	}
	destination, port := sshServer(getenv)
	if user := cmp.Or(getenv("USER"), getenv("USERNAME")); user != "" {
		destination = user + "@" + destination
	}
	target := text.ShellQuote(destination)
	if port != defaultSSHPort {
		target = "-p " + text.ShellQuote(port) + " " + target
	}
	return text.Safe(target)
}

// sshServer reads SSH_CONNECTION: the client's address and port, and then the server's.
func sshServer(getenv func(string) string) (host, port string) {
	fields := strings.Fields(getenv("SSH_CONNECTION"))
	if len(fields) == 4 {
		return fields[2], fields[3]
	}
	host, _ = os.Hostname() // Only a fallback.
	return host, defaultSSHPort
}
