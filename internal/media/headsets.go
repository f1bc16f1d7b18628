package media

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"maps"
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pion/dtls/v3/pkg/crypto/selfsign"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/rtc"
	"github.com/answerpoint/answerpoint/internal/media/udp"
)

const (
	// Every headset's packets wait in one socket's buffer.
	headsetSocketBuffer = 4 << 20
	headsetPacketLimit  = 2048
	// headsetCollection is how often the socket is read while the headsets' frames are.
	headsetCollection = 5 * time.Millisecond
	maxWaitingChecks  = 512

	// handshakeSweep is how often the socket is read while a browser is connecting.
	handshakeSweep = 2 * time.Millisecond
)

// Headsets connects browsers by WebRTC, all on one UDP port. It is an ICE-lite agent
// (RFC 8445 section 2.5): it answers the browsers' checks, and makes none.
type Headsets struct {
	inlet
	addr        netip.AddrPort
	certificate tls.Certificate
	collectedAt moment
	checks      chan udp.Packet
	connecting  atomic.Int32
	stop        func()

	mu     sync.RWMutex
	byUser map[string]*Headset // by ICE user name; nil once closed
	byPath map[netip.AddrPort]*Headset
}

// NewHeadsets listens on addr alone. With port 0 the system chooses.
func NewHeadsets(addr netip.Addr, port int) (*Headsets, error) {
	if port < 0 || port > 65535 {
		return nil, fmt.Errorf("WebRTC port %d is not from 0 to 65535", port)
	}
	certificate, err := selfsign.GenerateSelfSigned()
	if err != nil {
		return nil, fmt.Errorf("making the WebRTC certificate: %w", err)
	}
	conn, err := udp.Listen(netip.AddrPortFrom(addr.Unmap(), uint16(port)), headsetSocketBuffer)
	if err != nil {
		return nil, fmt.Errorf("opening the WebRTC port: %w", err)
	}
	h := &Headsets{
		addr: netip.AddrPortFrom(addr.Unmap(), uint16(conn.Port())), certificate: certificate, checks: make(chan udp.Packet, maxWaitingChecks),
		byUser: map[string]*Headset{}, byPath: map[netip.AddrPort]*Headset{},
	}
	h.conn, h.limit, h.take = conn, headsetPacketLimit, h.sort
	ctx, stop := context.WithCancel(context.Background())
	h.stop = stop
	go h.serve(ctx)
	return h, nil
}

// Accept answers a browser's offer of one audio line. changed is told, in order and from another
// goroutine, each time the browser comes or goes; closing the headset is not such a change.
func (h *Headsets) Accept(offerSDP string, changed func(connected bool)) (*Headset, string, error) {
	session, err := rtc.NewSession(offerSDP, h.certificate)
	if err != nil {
		return nil, "", fmt.Errorf("the offer %w", err)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.byUser == nil {
		return nil, "", errors.New("the WebRTC port is closed")
	}
	headset := newHeadset(h, session, changed)
	h.byUser[session.User()] = headset
	return headset, session.Answer(h.addr), nil
}

// Close closes every headset and the port.
func (h *Headsets) Close() {
	h.mu.Lock()
	open := slices.Collect(maps.Values(h.byUser))
	h.byUser = nil
	h.mu.Unlock()
	for _, headset := range open {
		headset.Close()
	}
	h.stop()
	h.conn.Close()
}

// collectForHeadset reads the shared socket for the first of a tick's headsets, and for all that follow closely.
func (h *Headsets) collectForHeadset(now time.Time) {
	if now.Sub(h.collectedAt.get()) >= headsetCollection {
		h.collectedAt.set(now)
		h.collectForFrame()
	}
}

// sort may run on the audio clock, so it leaves all but sound to others.
func (h *Headsets) sort(packet udp.Packet) {
	if rtc.IsCheck(packet.Data) {
		if len(h.checks) < maxWaitingChecks {
			packet.Data = slices.Clone(packet.Data)
			h.checks <- packet
		}
		return
	}
	h.mu.RLock()
	headset := h.byPath[packet.From]
	h.mu.RUnlock()
	if headset != nil {
		headset.receive(packet)
	}
}

func (h *Headsets) serve(ctx context.Context) {
	sweep := time.NewTimer(0)
	defer sweep.Stop()
	var panicked bool
	for {
		select {
		case <-ctx.Done():
			return
		case check := <-h.checks:
			h.answerCheck(check, &panicked)
		case <-sweep.C:
			if h.connecting.Load() > 0 {
				h.collect()
				sweep.Reset(handshakeSweep)
			} else {
				h.sweep()
				sweep.Reset(audio.FramePeriod)
			}
		}
	}
}

func (h *Headsets) answerCheck(packet udp.Packet, panicked *bool) {
	defer survive(panicked, h)
	check := rtc.ReadCheck(packet.Data)
	h.mu.RLock()
	headset := h.byUser[check.User]
	h.mu.RUnlock()
	if headset == nil {
		return
	}
	if reply, genuine := headset.session.Reply(check, packet.From); genuine && h.addPath(headset, packet.From) {
		headset.checked(packet.From, check.Nominates)
		h.conn.Send(reply, packet.From)
	}
}

// addPath takes a headset's packets from an address that has passed its check. Only its latest few are kept.
func (h *Headsets) addPath(headset *Headset, from netip.AddrPort) (open bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.byUser[headset.session.User()] != headset {
		return false
	}
	if h.byPath[from] != headset {
		h.byPath[from], headset.paths = headset, append(headset.paths, from)
		h.dropPaths(headset, len(headset.paths)-maxPaths)
	}
	return true
}

func (h *Headsets) forget(headset *Headset) {
	h.mu.Lock()
	defer h.mu.Unlock()
	delete(h.byUser, headset.session.User())
	h.dropPaths(headset, len(headset.paths))
}

func (h *Headsets) dropPaths(headset *Headset, count int) {
	for ; count > 0; count-- {
		if oldest := headset.paths[0]; h.byPath[oldest] == headset {
			delete(h.byPath, oldest)
		}
		headset.paths = headset.paths[1:]
	}
}
