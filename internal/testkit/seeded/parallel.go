package seeded

import (
	"flag"
	"runtime"
	"runtime/debug"
	"strconv"
)

// OverlapWaits runs more parallel tests at once than a small machine has cores, for a package whose tests mostly wait.
// Call it from TestMain. The -parallel flag still wins, and a full run, which keeps the cores busy, is left alone.
func OverlapWaits(tests int) {
	if !isFull && runtime.GOMAXPROCS(0) < tests {
		_ = flag.Set("test.parallel", strconv.Itoa(tests)) // The testing package has declared it by now.
	}
}

// CollectLess trades memory for time, for a package whose tests make much garbage, as drawing screens does.
// Call it from TestMain.
func CollectLess() { debug.SetGCPercent(800) }
