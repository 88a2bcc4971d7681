//go:build unix

// Command peak runs a program and prints its peak memory in bytes. A child's figure
// starts from its parent's, so the benchmark itself is too large to be that parent.
package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

func main() {
	cmd := exec.Command(os.Args[1], os.Args[2:]...)
	if err := cmd.Run(); err != nil {
		log.Fatal(err)
	}

	usage, _ := cmd.ProcessState.SysUsage().(*syscall.Rusage)
	peak := usage.Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024 // Only macOS counts in bytes; the others count in KiB.
	}
	fmt.Print(peak)
}
