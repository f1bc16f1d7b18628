package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

const (
	// Most of the heap is each call's sound, which costs the collector little, so it need not be left to double.
	heapGrowthPercent = 50
	// leastProcessors leaves Go a free one whenever the audio clock wakes. With only as many as the machine has
	// cores, the clock queues behind other goroutines, where its thread's priority counts for nothing.
	leastProcessors = 8
)

func init() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(heapGrowthPercent)
	}
	if os.Getenv("GOMAXPROCS") == "" && runtime.GOMAXPROCS(0) < leastProcessors {
		runtime.GOMAXPROCS(leastProcessors)
	}
}
