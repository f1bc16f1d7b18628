package port

import (
	"fmt"
	"io"
	"os"
	"testing"

	"golang.org/x/sys/unix"
)

func TestASerialLineWorksPastTheDescriptorsThatSelectTakes(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	far, err := os.OpenFile("/dev/ptmx", os.O_RDWR|unix.O_NOCTTY, 0)
	must(err)
	defer far.Close()
	must(unix.IoctlSetPointerInt(int(far.Fd()), unix.TIOCSPTLCK, 0))
	number, err := unix.IoctlGetInt(int(far.Fd()), unix.TIOCGPTN)
	must(err)
	for taken := 0; taken < 1100; {
		taken, err = unix.Dup(int(far.Fd()))
		must(err)
		defer unix.Close(taken)
	}
	address, err := Parse(fmt.Sprint("serial:///dev/pts/", number))
	must(err)
	line, err := address.Open(t.Context())
	must(err)
	defer line.Close()

	_, err = far.WriteString("ALI\r")
	must(err)
	heard := make([]byte, 4)
	if _, err := io.ReadFull(line, heard); err != nil || string(heard) != "ALI\r" {
		t.Fatalf("read %q, %v", heard, err)
	}
	// Nobody reads the far end, so this write waits until the line is closed.
	written := make(chan error)
	go func() { _, err := line.Write(make([]byte, 1<<20)); written <- err }()
	_, err = io.ReadFull(far, heard)
	must(err)
	if must(line.Close()); <-written == nil {
		t.Error("a write outlasted the line")
	}
}
