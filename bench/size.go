//go:build unix

package main

import (
	"fmt"
	"os"
	"slices"
	"strconv"
)

const (
	memoryRounds = 51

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

func (b *bench) measurePeakMemory(name string, p program) error {
	peakBytes, err := median(memoryRounds, b.peakOf(p, "token"))
	if err != nil {
		return err
	}

	peak := float64(peakBytes) / bytesPerMiB
	printRow(name, fmt.Sprintf("%.1f MiB", peak), fmt.Sprintf("%d MiB", maxPeakMiB), peak <= maxPeakMiB)
	return nil
}

func (b *bench) measureBinary() error {
	info, err := os.Stat(b.path(connectBuilt))
	if err != nil {
		return err
	}

	size := float64(info.Size()) / bytesPerMB
	printRow("Binary", fmt.Sprintf("%.1f MB", size), fmt.Sprintf("%d MB", maxBinaryMB), size <= maxBinaryMB)
	return nil
}
