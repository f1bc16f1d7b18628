//go:build !linux

// Package pace keeps a goroutine on time while the machine is busy.
package pace

import "time"

// Hurry does nothing but on Linux.
func Hurry() (relax func()) { return func() {} }

// Sleep pauses the calling goroutine.
func Sleep(length time.Duration) { time.Sleep(length) }
