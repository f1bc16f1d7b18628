package disk

import "golang.org/x/sys/windows"

// Space measures the disk that holds a folder, in bytes.
func Space(dir string) (free, size uint64, err error) {
	name, err := windows.UTF16PtrFromString(dir)
	if err == nil {
		err = windows.GetDiskFreeSpaceEx(name, &free, &size, nil)
	}
	return free, size, err
}
