package terminal

import (
	"errors"
	"os"
	"os/exec"
)

func open() (master, slave *os.File, err error) { return nil, nil, errors.ErrUnsupported }

func lead(*exec.Cmd) {}
