package media

import (
	"context"
	"math/rand/v2"
	"net/netip"
	"sync"
	"time"

	"github.com/pion/rtp"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/rtc"
	"github.com/answerpoint/answerpoint/internal/media/udp"
)

const (
	// A browser with no microphone sends only a consent check, about every 2.7 s.
	headsetSilence = 3 * time.Second
	// headsetGiveUp is when consent to send has run out (RFC 7675 section 5.1).
	headsetGiveUp = 30 * time.Second
	// headsetCheck is how often a silent browser is looked for.
	headsetCheck = 100 * time.Millisecond
	// hurriedHandshake is for how long a browser that is connecting has the socket read often.
	hurriedHandshake = 2 * time.Second

	maxPaths = 8
)

// Headset is one browser's microphone and earpiece: an audio.Source and an audio.Sink.
type Headset struct {
	owner   *Headsets
	session *rtc.Session
	stop    func()
	paths   []netip.AddrPort // guarded by the owner
	packet  rtp.Packet       // the collector's alone

	mu            sync.Mutex
	peer          netip.AddrPort
	nominated     bool
	lastHeard     time.Time
	local, remote *cipher // nil but between the handshake and the end
	clock         sendClock
	sender        sender
	payload       [audio.FrameSamples]byte

	incoming jitterBuffer
}

func newHeadset(owner *Headsets, session *rtc.Session, changed func(bool)) *Headset {
	ctx, stop := context.WithCancel(context.Background())
	h := &Headset{owner: owner, session: session, stop: stop, clock: sendClock{timestamp: rand.Uint32()}, sender: newSender(session.SSRC)}
	if changed == nil {
		changed = func(bool) {}
	}
	go h.attend(ctx, changed)
	return h
}

// ReadFrame gives the next 20 ms from the microphone.
func (h *Headset) ReadFrame(frame *audio.Frame) bool {
	now := time.Now()
	h.owner.collectForHeadset(now)
	return h.incoming.read(frame, now)
}

// WriteFrame sends 20 ms to the earpiece.
func (h *Headset) WriteFrame(frame *audio.Frame) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.local == nil {
		return
	}
	timestamp, resumed := h.clock.next(time.Now())
	PCMU.encode(&h.payload, frame)
	if packet, ok := h.sender.next(h.local, uint8(PCMU), resumed, timestamp, h.payload[:]); ok {
		h.owner.conn.Send(packet, h.peer)
	}
}

// Close hangs up on the browser. It may be called twice, and while a bridge still names the headset.
func (h *Headset) Close() {
	h.stop()
	h.owner.forget(h)
	h.useCiphers(nil, nil)
	h.session.Close()
}

// attend agrees on keys with the browser, and then reports its comings and goings until either side ends.
func (h *Headset) attend(ctx context.Context, changed func(bool)) {
	defer h.Close()
	if !h.handshake(ctx) {
		return
	}
	connected := false
	report := func(now bool) {
		if now != connected && ctx.Err() == nil {
			connected = now
			changed(now)
		}
	}
	defer report(false)
	for silent := h.silentFor(); silent < headsetGiveUp; silent = h.silentFor() {
		report(silent < headsetSilence)
		select {
		case <-ctx.Done():
			return
		case <-h.session.Ended():
			return
		case <-time.After(max(headsetCheck, headsetSilence-silent)):
		}
	}
}

func (h *Headset) handshake(ctx context.Context) bool {
	h.owner.connecting.Add(1)
	relax := sync.OnceFunc(func() { h.owner.connecting.Add(-1) })
	defer relax()
	defer time.AfterFunc(hurriedHandshake, relax).Stop()

	ctx, cancel := context.WithTimeout(ctx, headsetGiveUp)
	defer cancel()
	local, remote, err := h.session.Handshake(ctx, func(data []byte) {
		h.mu.Lock()
		defer h.mu.Unlock()
		h.owner.conn.Send(data, h.peer)
	})
	if err == nil {
		h.useCiphers(&cipher{context: local}, &cipher{context: remote})
	}
	return err == nil
}

func (h *Headset) useCiphers(local, remote *cipher) {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.local, h.remote, h.lastHeard = local, remote, time.Now()
}

func (h *Headset) silentFor() time.Duration {
	h.mu.Lock()
	defer h.mu.Unlock()
	return time.Since(h.lastHeard)
}

// checked takes the path that the browser last nominated, or until it does, the one it last tried.
func (h *Headset) checked(from netip.AddrPort, nominates bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if nominates || !h.nominated {
		h.peer, h.nominated = from, nominates
	}
	h.lastHeard = time.Now()
}

func (h *Headset) receive(packet udp.Packet) {
	switch {
	case rtc.IsDTLS(packet.Data):
		h.session.Deliver(packet.Data)
	case !isRTP(packet.Data): // RTCP, of which all that matters is that the browser is there
		h.mu.Lock()
		defer h.mu.Unlock()
		h.lastHeard = packet.Arrived
	case h.admit(packet) && Codec(h.packet.PayloadType) == PCMU:
		h.incoming.put(&h.packet, packet.Arrived)
	}
}

func (h *Headset) admit(packet udp.Packet) bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.remote == nil {
		return false
	}
	opened, ok := h.remote.open(packet.Data, &h.packet.Header)
	if !ok || h.packet.Unmarshal(opened) != nil {
		return false
	}
	h.lastHeard = packet.Arrived
	return true
}
