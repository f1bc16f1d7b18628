//go:build !linux

// Package priority keeps a goroutine on time while the machine is busy.
package priority

// Raise does nothing but on Linux.
func Raise() (lower func()) { return func() {} }
