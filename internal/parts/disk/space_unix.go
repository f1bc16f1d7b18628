//go:build unix

package disk

import "golang.org/x/sys/unix"

// Space measures the disk that holds a folder, in bytes.
func Space(dir string) (free, size uint64, err error) {
	var disk unix.Statfs_t
	err = unix.Statfs(dir, &disk)
	return uint64(disk.Bavail) * uint64(disk.Bsize), uint64(disk.Blocks) * uint64(disk.Bsize), err //nolint:unconvert // the types differ between systems
}
