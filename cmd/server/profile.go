//go:build profile

package main

import (
	"log"
	"net/http"
	_ "net/http/pprof" //nolint:gosec // only the benchmarks build this file
	"os"
)

// A build for the benchmarks serves Go's profiles at the address in ANSWERPOINT_PROFILE. A release has no such door.
func init() {
	if address := os.Getenv("ANSWERPOINT_PROFILE"); address != "" {
		go func() { log.Print(http.ListenAndServe(address, nil)) }() //nolint:gosec // a profile takes as long as it is asked to
	}
}
