package terminal

import (
	"errors"
	"os"
	"os/exec"
)

func openPTY() (master, slave *os.File, err error) {
	return nil, nil, errors.ErrUnsupported
}

func setControllingTerminal(*exec.Cmd) {}
