package alarms

import (
	"encoding/binary"
	"net"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// probe looks once, and then expects exactly the given alarms.
func (r *room) probe(probe Probe, want ...string) {
	r.t.Helper()
	commands, _ := probe(r.t.Context(), r.now)
	for _, command := range commands {
		r.do(command)
	}
	r.expect(want...)
}

func TestDiskLowDoesNotFlapAtItsLimit(t *testing.T) {
	r, freeMB := newRoom(t), uint64(0)
	probe := diskProbe(func() (uint64, error) { return freeMB * 1e6, nil }, 2000)
	for _, step := range []struct {
		freeMB uint64
		want   []string
	}{
		{2001, nil}, {1999, []string{"minor disk"}}, {2100, []string{"minor disk"}}, {499, []string{"major disk"}},
		{520, []string{"major disk"}}, {600, []string{"minor disk"}}, {2200, nil}, {2100, nil},
	} {
		freeMB = step.freeMB
		r.probe(probe, step.want...)
	}
}

func TestTheRealDiskIsMeasured(t *testing.T) {
	r := newRoom(t)
	r.probe(Disk(t.TempDir(), 1_000_000_000), "major disk")
	r.probe(Disk(t.TempDir(), 1))
	r.probe(Disk(filepath.Join(t.TempDir(), "gone"), 1), "minor disk")
}

// certificateProbe watches a chain whose certificates end at the given times.
func certificateProbe(t *testing.T, ends ...time.Time) Probe {
	file := testkit.WriteCertificate(t, t.TempDir(), ends...)
	probe, err := Certificate("web", file, file, 30*24*time.Hour)
	must(t, err)
	return probe
}

func TestCertificateExpiring(t *testing.T) {
	r := newRoom(t)
	end := r.now.AddDate(0, 0, 31)
	probe := certificateProbe(t, end)
	r.probe(probe)
	r.now = end.AddDate(0, 0, -29)
	r.probe(probe, "minor certificate web")
	r.now = end.AddDate(0, 0, -2)
	r.probe(probe, "major certificate web")
	r.now = end.Add(time.Second)
	r.probe(probe, "major certificate web")

	r.probe(certificateProbe(t, end.AddDate(1, 0, 0)))
	r.probe(certificateProbe(t, end.AddDate(1, 0, 0), end.AddDate(0, 0, 10)), "minor certificate web")
}

// masterClock answers NTP on loopback (RFC 5905, 7.3).
type masterClock struct {
	ahead          atomic.Int64
	unsynchronized atomic.Bool
}

func (m *masterClock) serve(socket net.PacketConn) {
	const secondsTo1970 = 2208988800
	for request := make([]byte, 48); ; {
		_, from, err := socket.ReadFrom(request)
		if err != nil {
			return
		}
		now := time.Now().Add(time.Duration(m.ahead.Load()))
		stamp := uint64(now.Unix()+secondsTo1970)<<32 | uint64(now.Nanosecond())<<32/1e9
		reply := make([]byte, 48)
		reply[0], reply[1] = 4<<3|4, 1 // version 4, a server, stratum 1
		if m.unsynchronized.Load() {
			reply[0] |= 3 << 6
		}
		copy(reply[24:], request[40:])
		for _, at := range []int{16, 32, 40} {
			binary.BigEndian.PutUint64(reply[at:], stamp)
		}
		_, _ = socket.WriteTo(reply, from)
	}
}

func listenUDP(t *testing.T) net.PacketConn {
	socket, err := net.ListenPacket("udp", "127.0.0.1:0")
	must(t, err)
	t.Cleanup(func() { _ = socket.Close() })
	return socket
}

func TestClockAgainstTheMaster(t *testing.T) {
	r, socket := newRoom(t), listenUDP(t)
	var master masterClock
	go master.serve(socket)
	probe := Clock(socket.LocalAddr().String())
	r.probe(probe)
	for _, ahead := range []time.Duration{3 * time.Second, -time.Hour} {
		master.ahead.Store(int64(ahead))
		r.probe(probe) // one reading proves nothing
		r.probe(probe, "minor clock")
		master.ahead.Store(int64(900 * time.Millisecond))
		r.probe(probe, "minor clock")
		master.ahead.Store(0)
		r.probe(probe)
	}
	master.ahead.Store(int64(900 * time.Millisecond))
	r.probe(probe)
	r.probe(probe)

	master.unsynchronized.Store(true)
	master.ahead.Store(int64(time.Hour))
	for range missedReadings - 1 {
		r.probe(probe)
	}
	r.probe(probe, "minor clock-master")
	master.unsynchronized.Store(false)
	master.ahead.Store(0)
	r.probe(probe)
}
