//go:build unix

package main

import (
	"fmt"
	"runtime"
	"time"
)

func printHeader() {
	fmt.Printf("%s, %s/%s, %d cores\n\n", runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	fmt.Println("| Measure | Result | Target | |")
	fmt.Println("|---|---|---|---|")
}

func printRow(name, result, target string, met bool) {
	verdict := "**missed**"
	if met {
		verdict = "met"
	}
	fmt.Printf("| %s | %s | %s | %s |\n", name, result, target, verdict)
}

func printWithoutTarget(name, result string) {
	fmt.Printf("| %s | %s | | |\n", name, result)
}

func printRatio(name string, took, baseline time.Duration, maxRatio float64) {
	met := float64(took)/float64(baseline) <= maxRatio
	printRow(name, describeRatio(took, baseline), fmt.Sprintf("%gx", maxRatio), met)
}

func describeRatio(took, baseline time.Duration) string {
	ratio := float64(took) / float64(baseline)
	return fmt.Sprintf("%.2fx: %s against %s", ratio, milliseconds(took), milliseconds(baseline))
}

func printDuration(name string, took, target time.Duration) {
	printRow(name, milliseconds(took), fmt.Sprintf("%d ms", target.Milliseconds()), took <= target)
}

func milliseconds(d time.Duration) string {
	return fmt.Sprintf("%.2f ms", float64(d)/float64(time.Millisecond))
}
