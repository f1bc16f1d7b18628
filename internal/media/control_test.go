package media

import (
	"math/rand/v2"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/udp"
	"github.com/pion/rtcp"
	"pgregory.net/rapid"
)

// nextReport runs the clock until a report goes, and gives its first part and how long it took.
func (s *scripted) nextReport(t *testing.T) (rtcp.Packet, time.Duration) {
	t.Helper()
	start := s.now
	for s.sentTo = nil; s.sentTo == nil; s.tendControl(s.now) {
		if s.now = s.now.Add(tendSweeps * 20 * ms); s.now.Sub(start) > time.Minute {
			t.Fatal("no report was sent")
		}
	}
	data, _ := s.control.local.openControl(s.wire)
	var compound rtcp.CompoundPacket
	if err := compound.Unmarshal(data); err != nil {
		t.Fatal(err)
	}
	return compound[0], s.now.Sub(start)
}

func (s *scripted) getsReport(from netip.AddrPort, report rtcp.Packet, trailer ...byte) {
	data, _ := report.Marshal()
	s.readControl(udp.Packet{Data: append(data, trailer...), From: from, Arrived: s.now})
}

func TestReportsGoOnThroughAHold(t *testing.T) {
	s := newScripted(Path{Addr: loopback(4000)})
	s.destinations()
	if report, _ := s.nextReport(t); report.(*rtcp.SenderReport).OctetCount != 5 || s.sentTo[0] != "127.0.0.1:4001" {
		t.Errorf("sent %v to %v", report, s.sentTo)
	}
	s.setPath(Path{Addr: loopback(4000), Control: loopback(5000), Muted: true})
	for i := range 100 {
		s.destinations()
		report, wait := s.nextReport(t)
		if _, receiver := report.(*rtcp.ReceiverReport); receiver != (i > 0) || wait < 2*time.Second || wait > 7*time.Second || s.sentTo[0] != "127.0.0.1:5000" {
			t.Fatalf("report %d: %T after %v to %v", i, report, wait, s.sentTo)
		}
	}
}

func TestReportsTellOfLossJitterAndThePeersLastReport(t *testing.T) {
	s := newScripted(Path{Addr: loopback(4000)})
	for i := range 401 {
		if s.now = s.now.Add(time.Duration(10+i%2*20) * ms); i%8 != 3 && i%8 != 4 {
			s.takes(packetOf(7, uint16(65400+i), uint32(160*i), 160), loopback(4000))
		}
	}
	s.getsReport(loopback(4001), &rtcp.SenderReport{SSRC: 7, NTPTime: 0x1111222233334444})
	report, wait := s.nextReport(t)
	got := report.(*rtcp.ReceiverReport).Reports[0]
	want := rtcp.ReceptionReport{
		SSRC: 7, FractionLost: 63, TotalLost: 100, LastSequenceNumber: 65800, Jitter: got.Jitter, LastSenderReport: 0x22223333, Delay: uint32(wait.Seconds() * 65536),
	}
	if got != want || got.Jitter < 78 || got.Jitter > 80 {
		t.Errorf("got %+v, want %+v with 10 ms of jitter", got, want)
	}
}

func TestOnlyThePeersReportsAreBelieved(t *testing.T) {
	s := newScripted(groupAt("10.0.0.7:4000"))
	for i := range 3 {
		s.takes(packetOf(7, uint16(i), 0, 160), netip.MustParseAddrPort("192.0.2.1:5000"))
	}
	sent := uint32(ntpTime(s.now) >> 16)
	s.now = s.now.Add(1250 * ms)
	report := func(by, on uint32) rtcp.Packet {
		return &rtcp.ReceiverReport{SSRC: by, Reports: []rtcp.ReceptionReport{{SSRC: on, FractionLost: 64, Jitter: 80, LastSenderReport: sent, Delay: 1 << 16}}}
	}
	s.getsReport(netip.MustParseAddrPort("203.0.113.1:5001"), report(7, 99))
	s.getsReport(netip.MustParseAddrPort("192.0.2.1:6001"), report(8, 99))
	s.getsReport(netip.MustParseAddrPort("192.0.2.1:7777"), report(7, 98))
	if far := s.measures().Far; far != (FarReport{}) {
		t.Fatalf("believed %+v", far)
	}
	s.getsReport(netip.MustParseAddrPort("192.0.2.1:7777"), report(7, 99), 0x80, 204, 0xFF, 0xFF)
	if far := s.measures().Far; far != (FarReport{s.now, 0.25, 10 * ms, 250 * ms}) {
		t.Errorf("read %+v", far)
	}
	if s.nextReport(t); !slices.Equal(s.sentTo, []string{"192.0.2.1:7777"}) {
		t.Errorf("reports for a peer behind NAT went to %v", s.sentTo)
	}
}

func TestReportsAreProtectedLikeTheirStream(t *testing.T) {
	ours, theirs := keyPair(suite80)
	a, b := newScripted(Path{Addr: loopback(2), SRTP: ours}), newScripted(Path{Addr: loopback(4), SRTP: theirs})
	b.destinations()
	a.takes(b.wire, loopback(2))
	b.getsReport(loopback(5), &rtcp.ReceiverReport{Reports: []rtcp.ReceptionReport{{SSRC: 99}}})
	if a.nextReport(t); !b.measures().Far.At.IsZero() || new(rtcp.CompoundPacket).Unmarshal(a.wire) == nil {
		t.Error("a report was taken, or sent, in the clear")
	}
	if b.readControl(udp.Packet{Data: a.wire, From: loopback(5), Arrived: b.now}); b.measures().Far.At.IsZero() {
		t.Error("a protected report was not read")
	}
}

func TestOnlyPacketsThatNeverComeAreLost(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, ssrc, sequence, lost, packets := newScripted(Path{Addr: loopback(2)}), uint32(1), rapid.Uint16().Draw(t, "first"), 0, 0
		send := func(offsets ...uint16) {
			for _, offset := range offsets {
				s.now = s.now.Add(20 * ms)
				s.takes(packetOf(ssrc, sequence+offset, 0, 160), loopback(2))
			}
			sequence += slices.Max(offsets)
			packets += len(slices.Compact(offsets))
		}
		send(1)
		for _, fate := range rapid.SliceOf(rapid.IntRange(0, 5)).Draw(t, "fates") {
			if ssrc += uint32(fate / 5); fate == 1 {
				lost += 2
			}
			send([][]uint16{{1}, {3}, {1, 1}, {2, 1}, {2000}, {77}}[fate]...) // in turn, lost, twice, overtaken, spliced, a new source
		}
		if got := s.measures(); got.Lost != lost || got.Packets != packets {
			t.Fatalf("%+v, want %d lost and %d packets", got, lost, packets)
		}
	})
}

func TestNoReportBreaksTheReader(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	good, _ := rtcp.Marshal([]rtcp.Packet{&rtcp.SenderReport{Reports: []rtcp.ReceptionReport{{SSRC: 99, LastSenderReport: 1}}}, rtcp.NewCNAMESourceDescription(1, "x")})
	for _, path := range []Path{{Addr: loopback(2)}, securedBy(keyOf(1), Terms{Derivation: 3, Index: []byte{1}})} {
		s := newScripted(path)
		for range 5000 {
			data := slices.Clone(good[:1+random.IntN(len(good))])
			for range random.IntN(4) {
				data[random.IntN(len(data))] = byte(random.Uint32())
			}
			s.readControl(udp.Packet{Data: data, From: nextPort(path.Addr), Arrived: s.now})
			if far := s.measures().Far; far.Loss >= 1 || far.Jitter < 0 || far.RoundTrip < 0 || max(far.Jitter, far.RoundTrip) > longestRoundTrip {
				t.Fatalf("% x was read as %+v", data, far)
			}
		}
	}
}
