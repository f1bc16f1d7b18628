package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// Most of the heap is each call's sound, which costs the collector little, so it need not be left to double.
	heapGrowthPercent = 50
	// firstGrowthPercent puts the first collection off until 32 MB, where a start would otherwise make a dozen.
	firstGrowthPercent = 800
	// leastProcessors leaves Go a free one whenever the audio clock wakes. With only as many as the machine has
	// cores, the clock queues behind other goroutines, where its thread's priority counts for nothing.
	leastProcessors = 8
)

func init() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(firstGrowthPercent)
		runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, heapGrowthPercent)
	}
	if os.Getenv("GOMAXPROCS") == "" && runtime.GOMAXPROCS(0) < leastProcessors {
		runtime.GOMAXPROCS(leastProcessors)
	}
}
