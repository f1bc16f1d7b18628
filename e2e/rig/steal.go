package rig

import (
	"os"
	"strconv"
	"strings"
)

// StealMeter gives a function that tells what percentage of its processors' time a virtual machine has since been denied by its host.
func StealMeter(t T) func() float64 {
	ticks := func() (stolen, all float64) {
		stat, err := os.ReadFile("/proc/stat")
		Must(t, err)
		for _, field := range strings.Fields(string(stat))[1:9] { // the last is the time stolen
			stolen, _ = strconv.ParseFloat(field, 64)
			all += stolen
		}
		return stolen, all
	}
	stolenBefore, allBefore := ticks()
	return func() float64 {
		stolen, all := ticks()
		return 100 * (stolen - stolenBefore) / max(1, all-allBefore)
	}
}
