//go:build !linux

package checkup

import "io/fs"

// Other systems are for development, and are not asked these things.

func owner(fs.FileInfo) uint32  { return 0 }
func databaseInUse(string) bool { return false }
func clockIsKept() bool         { return false }
