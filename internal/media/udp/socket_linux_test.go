package udp

import (
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestAPacketizStampedWhenItArrivesAndNotWhenItIsRead(t *testing.T) {
	socket, self := open(t, "127.0.0.1")
	// The kernel turns stamping on a moment after it is asked to.
	testkit.Eventually(t, "a stamp", func() (stamped bool) {
		before := time.Now()
		socket.Send([]byte("x"), self)
		after := time.Now()
		socket.Collect(8, func(p Packet) { stamped = p.Arrived.After(before) && p.Arrived.Before(after) })
		return stamped
	})
}

func TestAStepOfTheWallClockMovesNoArrival(t *testing.T) {
	now := time.Now()
	for age, want := range map[time.Duration]time.Duration{7 * time.Millisecond: 7 * time.Millisecond, time.Hour: 0, -time.Hour: 0} {
		if got := now.Sub(arrival(now.Add(-age).UnixNano(), now)); got != want {
			t.Errorf("a stamp %v old arrived %v ago", age, got)
		}
	}
}
