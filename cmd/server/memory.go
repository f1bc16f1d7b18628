package main

import (
	"os"
	"runtime/debug"
)

// Most of the heap is each call's sound, which costs the collector little, so it need not be left to double.
func init() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50)
	}
}
