package media

import (
	"bytes"
	"encoding/binary"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/udp"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/pion/rtp"
)

func loopback(port int) netip.AddrPort {
	return netip.AddrPortFrom(netip.MustParseAddr("127.0.0.1"), uint16(port))
}

func arriving(data []byte, from netip.AddrPort) udp.Packet {
	return udp.Packet{Data: data, From: from, Arrived: time.Now()}
}

func openStream(t *testing.T) *Stream {
	stream, err := NewPorts(loopback(0).Addr(), 0, 0).Open()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(stream.Close)
	return stream
}

// phone is a bare socket at the far end of a stream.
type phone struct {
	t        *testing.T
	conn     *net.UDPConn
	to       netip.AddrPort
	sequence uint16
}

func newPhone(t *testing.T, toPort int) *phone {
	conn, err := net.ListenUDP("udp4", net.UDPAddrFromAddrPort(loopback(0)))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	return &phone{t: t, conn: conn, to: loopback(toPort)}
}

func (p *phone) addr() netip.AddrPort { return p.conn.LocalAddr().(*net.UDPAddr).AddrPort() }

func (p *phone) send(payloadType uint8, timestamp uint32, payload ...byte) {
	p.sequence++
	data, err := rtp.Packet{Header: rtp.Header{Version: 2, PayloadType: payloadType, SequenceNumber: p.sequence, Timestamp: timestamp}, Payload: payload}.Marshal()
	if err == nil {
		_, err = p.conn.WriteToUDPAddrPort(data, p.to)
	}
	if err != nil {
		p.t.Fatal(err)
	}
}

func (p *phone) receive() (packet rtp.Packet) {
	p.t.Helper()
	buffer := make([]byte, udp.MaxPacket)
	_ = p.conn.SetReadDeadline(time.Now().Add(20 * time.Second))
	n, err := p.conn.Read(buffer)
	if err == nil {
		err = packet.Unmarshal(buffer[:n])
	}
	if err != nil {
		p.t.Fatal(err)
	}
	return packet
}

// transcript collects what callbacks report.
type transcript struct {
	mu   sync.Mutex
	text string
}

func (tr *transcript) add(text string) {
	tr.mu.Lock()
	defer tr.mu.Unlock()
	tr.text += text
}

func (tr *transcript) await(t *testing.T, want string) {
	t.Helper()
	var got string
	testkit.Eventually(t, "the report "+want, func() bool {
		tr.mu.Lock()
		defer tr.mu.Unlock()
		got = tr.text
		return len(got) >= len(want)
	})
	if got != want {
		t.Fatalf("reported %q, want %q", got, want)
	}
}

func digitsOf(stream *Stream) *transcript {
	var digits transcript
	stream.OnDigit(func(key rune) { digits.add(string(key)) })
	return &digits
}

// ear keeps the last 300 ms that it was given.
type ear struct {
	mu      sync.Mutex
	samples []int16
}

func (e *ear) WriteFrame(frame *audio.Frame) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.samples = append(e.samples[max(0, len(e.samples)-14*audio.FrameSamples):], frame[:]...)
}

func (e *ear) await(t *testing.T, hertz float64) {
	t.Helper()
	testkit.Eventually(t, "the tone", func() bool {
		e.mu.Lock()
		defer e.mu.Unlock()
		level := audio.ToneLevel(e.samples, hertz)
		return level > -16 && level < -14
	})
}

func runMixer(t *testing.T, routes ...Route) {
	mixer := NewMixer()
	mixer.SetBridge("test", routes)
	go mixer.Run(t.Context())
}

func keyPair(suite string) (ours, theirs *Keys) {
	a, b := bytes.Repeat([]byte{1}, 30), bytes.Repeat([]byte{2}, 30)
	return &Keys{Suite: suite, Local: a, Remote: b}, &Keys{Suite: suite, Local: b, Remote: a}
}

func TestTwoStreamsHearEachOtherWhicheverLawEachSends(t *testing.T) {
	for _, suite := range []string{"", "AES_CM_128_HMAC_SHA1_80", "AES_CM_128_HMAC_SHA1_32"} {
		t.Run(suite, func(t *testing.T) {
			a, b := openStream(t), openStream(t)
			toB, toA := Peer{Path: Path{Addr: loopback(b.Port())}, Codec: PCMA}, Peer{Path: Path{Addr: loopback(a.Port())}, Codec: PCMU}
			if suite != "" {
				toB.SRTP, toA.SRTP = keyPair(suite)
			}
			a.SetPeer(toB)
			b.SetPeer(toA)
			var atA, atB ear
			runMixer(t, hears(a, audio.Tone(500, -15)), hears(b, audio.Tone(800, -15)), hears(&atA, a), hears(&atB, b))
			atA.await(t, 800)
			atB.await(t, 500)
			if a.LastHeard().IsZero() {
				t.Error("LastHeard is not set")
			}
		})
	}
}

func TestSendingFollowsThePeer(t *testing.T) {
	stream := openStream(t)
	first, second := newPhone(t, 0), newPhone(t, 0)
	for i, peer := range []Peer{{}, {Path: Path{Addr: first.addr()}}, {Path: Path{Addr: second.addr(), Muted: true}}, {Path: Path{Addr: second.addr()}, Codec: PCMA}} {
		stream.SetPeer(peer)
		stream.WriteFrame(&audio.Frame{int16(1000 * i)})
	}
	a, b := first.receive(), second.receive()
	if a.Payload[0] != audio.EncodeMuLaw(1000) || b.Payload[0] != audio.EncodeALaw(3000) || b.PayloadType != 8 ||
		b.SequenceNumber != a.SequenceNumber+1 || b.Timestamp-a.Timestamp < 320 || a.SSRC != b.SSRC {
		t.Errorf("sent %v then %v", a, b)
	}
}

func TestTimestampsCoverAPauseInSending(t *testing.T) {
	var clock sendClock
	first, _ := clock.next(time.Unix(1, 0))
	if second, resumed := clock.next(time.Unix(3, 0)); second-first != 2*audio.Rate || !resumed {
		t.Errorf("moved %d, marker %v", second-first, resumed)
	}
}

func TestEventsAreReportedOnceOnAnyPayloadType(t *testing.T) {
	for _, payloadType := range []uint8{96, 101, 127} {
		stream := openStream(t)
		far, digits := newPhone(t, stream.Port()), digitsOf(stream)
		stream.SetPeer(Peer{Path: Path{Addr: far.addr()}, EventPayload: payloadType})
		for _, event := range [][2]uint32{{0, 9}, {0, 9}, {800, 1}, {0, 9}, {800, 1}, {1600, 1}, {1600 + longestDuration, 1}, {70000, 200}} {
			far.send(payloadType, event[0], byte(event[1]), 10, 0, 160)
		}
		far.send(100, 80000, 5, 10, 0, 160)
		far.send(payloadType, 81000, 5)
		far.send(payloadType, 82000, 16, eventEnd, 0, 160)
		digits.await(t, "911!")
	}
}

func TestStrangersAreIgnored(t *testing.T) {
	stream := openStream(t)
	far, stranger, digits := newPhone(t, stream.Port()), newPhone(t, stream.Port()), digitsOf(stream)
	stream.SetPeer(Peer{Path: Path{Addr: far.addr()}, EventPayload: 101})
	far.send(101, 1, 1, 0, 0, 0)
	digits.await(t, "1")
	stranger.send(101, 2, 2, 0, 0, 0)
	far.send(101, 3, 3, 0, 0, 0)
	digits.await(t, "13")
}

func TestSRTPSurvivesSetPeerAfterTheSequenceWraps(t *testing.T) {
	var sender, receiver socket
	var wire []byte
	sender.sender.header = rtp.Header{Version: 2, SequenceNumber: 65530}
	sender.transmit = func(packet []byte, _ netip.AddrPort) { wire = bytes.Clone(packet) }
	ours, theirs := keyPair("AES_CM_128_HMAC_SHA1_80")
	sender.setPath(Path{Addr: loopback(2), SRTP: ours})
	admit := func(data []byte) bool {
		var packet rtp.Packet
		return receiver.admit(arriving(bytes.Clone(data), loopback(1)), &packet) && string(packet.Payload) == "secret"
	}
	for i := range 20 {
		receiver.setPath(Path{Addr: loopback(1), SRTP: theirs})
		sender.send(0, false, 0, []byte("secret"), time.Now())
		altered := slices.Concat(wire[:12], []byte("public"), wire[18:])
		if bytes.Contains(wire, []byte("secret")) || admit(altered) || !admit(wire) || admit(wire) {
			t.Fatalf("packet %d was clear, or taken altered or twice, or refused", i)
		}
	}
	wire = nil
	sender.setPath(Path{Addr: loopback(2), SRTP: &Keys{Suite: ours.Suite, Local: []byte("short")}})
	if sender.send(0, false, 0, []byte("secret"), time.Now()); wire != nil {
		t.Error("a packet was sent with an unusable key")
	}
}

// dial runs the dialer by hand, as fast as the phone reads, and returns what was sent.
func dial(t *testing.T, eventPayload uint8, digits string) []rtp.Packet {
	stream, far := openStream(t), newPhone(t, 0)
	stream.SetPeer(Peer{Path: Path{Addr: far.addr()}, EventPayload: eventPayload})
	stream.dialer.queue(digits, nil)
	var packets []rtp.Packet
	for stream.dialer.busy() {
		stream.send(new(audio.Frame), time.Unix(1, 0))
		packets = append(packets, far.receive())
	}
	return packets
}

func TestDigitsGoAsEvents(t *testing.T) {
	packets := dial(t, 96, "!,-*")
	if len(packets) != 30+50+10 || packets[80].Timestamp-packets[0].Timestamp != 80*160 || packets[0].Payload[0] != 16 {
		t.Fatalf("%d packets", len(packets))
	}
	for i, p := range packets[80:87] {
		if p.PayloadType != 96 || p.Marker != (i == 0) || p.Timestamp != packets[80].Timestamp || p.Payload[0] != 10 ||
			p.Payload[1]&eventEnd != 0 != (i >= 4) || int(binary.BigEndian.Uint16(p.Payload[2:])) != min(i+1, 5)*160 {
			t.Errorf("packet %d: %v % x", i, p, p.Payload)
		}
	}
}

func TestDigitsGoAsTonesWithoutTelephoneEvent(t *testing.T) {
	var samples []int16
	for _, packet := range dial(t, 0, "9#a") {
		samples = append(samples, linear(packet.Payload)...)
	}
	for i, pair := range [][2]float64{{852, 1477}, {941, 1477}, {697, 1633}} {
		key, gap := samples[i*1600:][:800], samples[i*1600+800:][:800]
		if audio.ToneLevel(key, pair[0]) < -9 || audio.ToneLevel(key, pair[1]) < -9 || slices.Max(gap) != 0 {
			t.Errorf("key %d is not %v Hz and a gap", i, pair)
		}
	}
}

func TestDigitsGoOutWithNoBridgeAndEndOnClose(t *testing.T) {
	a, b := openStream(t), openStream(t)
	a.SetPeer(Peer{Path: Path{Addr: loopback(b.Port())}, EventPayload: 101})
	b.SetPeer(Peer{Path: Path{Addr: loopback(a.Port())}, EventPayload: 101})
	digits := digitsOf(b)
	<-a.SendDigits(strings.Repeat("7", maxWaitingKeys+1))
	<-a.SendDigits("*11")
	digits.await(t, "*11")
	unfinished := a.SendDigits(strings.Repeat(",", 200))
	a.Close()
	<-unfinished
	<-a.SendDigits("1")
}

func TestPortsAreEvenRestedAndSkipOthers(t *testing.T) {
	taken := openStream(t).Port()
	ports := NewPorts(loopback(0).Addr(), taken-1, taken+20)
	var opened []*Stream
	for stream, err := ports.Open(); err == nil; stream, err = ports.Open() {
		defer stream.Close()
		if stream.Port()%2 != 0 {
			t.Errorf("port %d", stream.Port())
		}
		opened = append(opened, stream)
	}
	if len(opened) < 2 || len(opened) > 10 {
		t.Fatalf("%d ports opened", len(opened))
	}
	opened[1].Close()
	opened[1].Close()
	opened[0].Close()
	again, err := ports.Open()
	if err != nil {
		t.Fatal(err)
	}
	defer again.Close()
	if again.Port() == opened[0].Port() {
		t.Error("the port closed last was reused first")
	}
}

func TestTextBothWays(t *testing.T) {
	var streams [2]*TextStream
	var texts [2]transcript
	for i := range streams {
		stream, err := NewPorts(loopback(0).Addr(), 0, 0).OpenText(texts[i].add)
		if err != nil {
			t.Fatal(err)
		}
		defer stream.Close()
		streams[i] = stream
	}
	ours, theirs := keyPair("AES_CM_128_HMAC_SHA1_80")
	streams[0].Send("911, ¿dónde está?\n")
	streams[1].SetPeer(TextPeer{Path: Path{Addr: loopback(streams[0].Port()), SRTP: theirs}, T140Payload: 98, RedPayload: 100})
	streams[0].SetPeer(TextPeer{Path: Path{Addr: loopback(streams[1].Port()), SRTP: ours}, T140Payload: 98, RedPayload: 100})
	texts[1].await(t, "911, ¿dónde está?\n")
	streams[1].Send("419\b8")
	texts[0].await(t, "419\b8")
}

func TestLostTextIsMarkedWithoutAnotherPacket(t *testing.T) {
	var text transcript
	stream, err := NewPorts(loopback(0).Addr(), 0, 0).OpenText(text.add)
	if err != nil {
		t.Fatal(err)
	}
	defer stream.Close()
	far := newPhone(t, stream.Port())
	stream.SetPeer(TextPeer{Path: Path{Addr: far.addr()}, T140Payload: 98})
	far.send(98, 0, '4')
	far.sequence++
	far.send(98, 600, '8')
	text.await(t, "4\uFFFD8")
}
