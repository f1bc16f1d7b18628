package media

import (
	"net/netip"
	"testing"
)

func TestAClosedStreamLetsItsListenerGo(t *testing.T) {
	stream, err := NewPorts(netip.MustParseAddr("127.0.0.1"), 0, 0).Open()
	if err != nil {
		t.Fatal(err)
	}
	stream.Tap(stream)
	if stream.Close(); stream.tap.Load() != nil {
		t.Error("the tap is still held")
	}
}
