package desktop

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

// targetFor returns target as program can open it. Under WSL, a Windows program knows no Linux path.
func targetFor(program, target string) (string, error) {
	if runtime.GOOS != "linux" || !isWindowsProgram(program) || !isFile(target) {
		return target, nil
	}

	absolute, err := filepath.Abs(target)
	if err != nil {
		return "", err
	}
	converted, err := exec.Command("wslpath", "-w", absolute).Output()
	if err != nil {
		return "", fmt.Errorf("wslpath could not convert the path: %w", err)
	}
	return strings.TrimRight(string(converted), "\r\n"), nil
}

// isWindowsProgram looks behind links, since xdg-open or a browser's name is often made one.
func isWindowsProgram(path string) bool {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		path = resolved
	}
	return strings.EqualFold(filepath.Ext(path), ".exe")
}

// isFile tells a path from an address.
func isFile(target string) bool {
	_, err := os.Stat(target)
	return err == nil
}
