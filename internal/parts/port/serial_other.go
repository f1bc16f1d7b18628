//go:build !linux

package port

import "go.bug.st/serial"

func openLine(device string, mode *serial.Mode) (serial.Port, error) {
	return serial.Open(device, mode)
}
