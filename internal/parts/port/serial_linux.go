package port

import (
	"errors"
	"os"
	"syscall"

	"go.bug.st/serial"
)

// polledLine moves its bytes through Go's own poller. The library reads with select(), which panics on
// a descriptor past 1,023, and its writes outlast Close. It still sets the line up and reads the modem.
type polledLine struct {
	serial.Port
	file *os.File
}

func openLine(device string, mode *serial.Mode) (serial.Port, error) {
	// This comes first, since the library locks the device against any other opening.
	file, err := os.OpenFile(device, os.O_RDWR|syscall.O_NOCTTY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	line, err := serial.Open(device, mode)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return polledLine{line, file}, nil
}

func (l polledLine) Read(data []byte) (int, error) { return l.file.Read(data) }

func (l polledLine) Write(data []byte) (int, error) { return l.file.Write(data) }

func (l polledLine) Close() error {
	_ = l.file.Close() // it may be closed already, and it is the last closing that counts
	return l.Port.Close()
}
