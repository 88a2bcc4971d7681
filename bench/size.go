//go:build unix

package main

import (
	"fmt"
	"slices"
	"strconv"
)

const (
	bytesPerMiB = 1 << 20
	bytesPerMB  = 1e6
)

// peakOf returns a measure of a program's peak memory, in bytes.
func (b *bench) peakOf(p program, args ...string) func() (int, error) {
	args = slices.Insert(args, 0, b.path(p))
	return func() (int, error) {
		output, err := b.command(oneProfile, peakMemory, args...).Output()
		if err != nil {
			return 0, fmt.Errorf("measuring memory: %w", err)
		}
		return strconv.Atoi(string(output))
	}
}
