package load

import (
	"net"
	"net/netip"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/pion/rtp"
	"github.com/pion/srtp/v3"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/priority"
)

const (
	// phases spreads the lines' packets over the frame period, as unrelated senders' would be.
	phases    = 10
	rtpHeader = 12
	// consentFrames is how often a headset repeats its ICE check.
	consentFrames = 100
)

// network sends and receives every line's audio from one goroutine. The kernel stamps each packet's
// arrival, so the sockets can be read at leisure, which leaves the processors to the server.
type network struct {
	t      rig.T
	speech [][]byte

	mu     sync.Mutex // guards the lines too
	phases [phases][]*line
	opened int
	tally  tally
}

// line is one end of an audio stream.
type line struct {
	network *network
	phase   int
	socket  int
	port    uint16
	peer    *syscall.SockaddrInet4
	header  rtp.Header
	voice

	seal, open *srtp.Context // a headset's
	consent    []byte
}

func newNetwork(t rig.T) *network {
	speech, err := synthesize()
	rig.Must(t, err)
	n, stop := &network{t: t, speech: speech}, make(chan struct{})
	t.Cleanup(func() {
		close(stop)
		for _, l := range n.lines() {
			l.close()
		}
	})
	go func() {
		defer priority.Raise()() // a clean network is never late
		var buffers buffers
		for due, turn := time.Now(), 0; !closed(stop); due, turn = due.Add(audio.FramePeriod/phases), turn+1 {
			priority.Sleep(time.Until(due))
			n.mu.Lock()
			n.tally.senderLate = append(n.tally.senderLate, time.Since(due))
			for _, l := range n.phases[turn%phases] {
				l.send(&buffers)
				l.receive(&buffers)
			}
			n.mu.Unlock()
		}
	}()
	return n
}

func (n *network) lines() []*line {
	n.mu.Lock()
	defer n.mu.Unlock()
	return slices.Concat(n.phases[:]...)
}

func (n *network) newLine() *line { return n.adopt(listenUDP(n.t), &line{}) }

// adopt takes a socket away from Go's poller, which would wake for every packet.
func (n *network) adopt(socket *net.UDPConn, l *line) *line {
	raw, err := socket.SyscallConn()
	rig.Must(n.t, err)
	rig.Must(n.t, raw.Control(func(fd uintptr) { l.socket, err = syscall.Dup(int(fd)) }))
	rig.Must(n.t, err)
	syscall.CloseOnExec(l.socket)
	l.port = socket.LocalAddr().(*net.UDPAddr).AddrPort().Port()
	rig.Must(n.t, socket.Close())
	rig.Must(n.t, syscall.SetsockoptInt(l.socket, syscall.SOL_SOCKET, syscall.SO_TIMESTAMP, 1))

	n.mu.Lock()
	defer n.mu.Unlock()
	n.opened++
	l.network, l.phase, l.header = n, n.opened%phases, rtp.Header{Version: 2, SSRC: uint32(n.opened)}
	l.voice = voice{id: uint16(n.opened), speech: n.speech, beat: n.opened * 7}
	n.phases[l.phase] = append(n.phases[l.phase], l)
	return l
}

func (l *line) sendTo(peer netip.AddrPort) {
	l.network.mu.Lock()
	defer l.network.mu.Unlock()
	l.peer = &syscall.SockaddrInet4{Addr: peer.Addr().As4(), Port: int(peer.Port())}
}

func (l *line) close() {
	n := l.network
	n.mu.Lock()
	defer n.mu.Unlock()
	if index := slices.Index(n.phases[l.phase], l); index >= 0 {
		n.phases[l.phase] = slices.Delete(n.phases[l.phase], index, index+1)
		_ = syscall.Close(l.socket) // nothing waits to be written
	}
}

type buffers struct {
	packet, stamp [512]byte
	header        rtp.Header
}

// send ignores errors, since the far end's count of frames shows them.
func (l *line) send(b *buffers) {
	if l.peer == nil {
		return
	}
	l.header.SequenceNumber++
	l.header.Timestamp += audio.FrameSamples
	packet := b.packet[:rtpHeader+audio.FrameSamples]
	_, _ = l.header.MarshalTo(packet)
	l.say(packet[rtpHeader:], time.Now())
	if l.seal != nil {
		packet, _ = l.seal.EncryptRTP(packet, packet, &b.header)
		if l.header.SequenceNumber%consentFrames == 0 {
			_ = syscall.Sendto(l.socket, l.consent, 0, l.peer)
		}
	}
	_ = syscall.Sendto(l.socket, packet, 0, l.peer)
}

func (l *line) receive(b *buffers) {
	for {
		size, stampSize, _, _, err := syscall.Recvmsg(l.socket, b.packet[:], b.stamp[:], 0)
		if err != nil {
			return
		}
		packet := b.packet[:size]
		if l.open != nil {
			packet, _ = l.open.DecryptRTP(packet, packet, &b.header) // ICE's replies fail here
		}
		if arrived, stamped := arrival(b.stamp[:stampSize]); stamped && len(packet) == rtpHeader+audio.FrameSamples {
			l.hear(packet[rtpHeader:], arrived, &l.network.tally)
		}
	}
}

// converse says that two lines are about to hear each other, and has both begin to speak.
func (n *network) converse(a, b *line) {
	n.mu.Lock()
	defer n.mu.Unlock()
	a.listenTo(&b.voice)
	b.listenTo(&a.voice)
}

// part ends what converse began. Whatever either should have heard by now is lost.
func (n *network) part(a, b *line) {
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, l := range []*line{a, b} {
		l.countMissing(&n.tally)
		l.partner = nil
	}
}

// bothHeard is when the later of two lines first heard the other, or zero.
func (n *network) bothHeard(a, b *line) time.Time {
	n.mu.Lock()
	defer n.mu.Unlock()
	if a.firstHeard.IsZero() || b.firstHeard.IsZero() {
		return time.Time{}
	}
	return slices.MaxFunc([]time.Time{a.firstHeard, b.firstHeard}, time.Time.Compare)
}

// takeTally gives the count since it was last taken.
func (n *network) takeTally() tally {
	lines := n.lines()
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, l := range lines {
		l.countMissing(&n.tally)
	}
	taken := n.tally
	n.tally = tally{}
	return taken
}
