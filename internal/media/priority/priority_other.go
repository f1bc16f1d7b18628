//go:build !linux

// Package priority keeps a goroutine on time while the machine is busy.
package priority

import "time"

// Raise does nothing but on Linux.
func Raise() (lower func()) { return func() {} }

// Sleep pauses the calling goroutine.
func Sleep(length time.Duration) { time.Sleep(length) }
