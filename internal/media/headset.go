package media

import (
	"errors"
	"math/rand/v2"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/audio"
	"github.com/pion/interceptor"
	"github.com/pion/rtp"
	"github.com/pion/webrtc/v4"
)

const gatherLimit = 5 * time.Second

// Headset is one browser's microphone and earpiece: an audio.Source and an audio.Sink.
type Headset struct {
	owner      *Headsets
	connection *webrtc.PeerConnection
	incoming   jitterBuffer
	clock      sendClock // the writer's alone
	outgoing   chan stampedFrame
	closed     chan struct{}
	closeOnce  sync.Once
}

type stampedFrame struct {
	payload   [audio.FrameSamples]byte
	timestamp uint32
	resumed   bool
}

func newHeadset(owner *Headsets, connection *webrtc.PeerConnection, changed func(bool)) *Headset {
	h := &Headset{
		owner:      owner,
		connection: connection,
		clock:      sendClock{timestamp: rand.Uint32()},
		outgoing:   make(chan stampedFrame, longestStall/audio.FramePeriod),
		closed:     make(chan struct{}),
	}
	connection.OnTrack(h.receive)

	// pion calls each handler on a goroutine of its own, so the state it passes may be stale.
	var mu sync.Mutex
	var reported bool
	connection.OnConnectionStateChange(func(webrtc.PeerConnectionState) {
		mu.Lock()
		defer mu.Unlock()
		connected := connection.ConnectionState() == webrtc.PeerConnectionStateConnected
		select {
		case <-h.closed:
		default:
			if connected != reported && changed != nil {
				reported = connected
				changed(connected)
			}
		}
	})
	return h
}

// ReadFrame gives the next 20 ms from the microphone.
func (h *Headset) ReadFrame(frame *audio.Frame) bool { return h.incoming.read(frame, time.Now()) }

// WriteFrame sends 20 ms to the earpiece, or drops it if the connection is not keeping up.
func (h *Headset) WriteFrame(frame *audio.Frame) {
	var stamped stampedFrame
	stamped.timestamp, stamped.resumed = h.clock.next(time.Now())
	PCMU.encode(&stamped.payload, frame)
	select {
	case h.outgoing <- stamped:
	default:
	}
}

// Close hangs up on the browser. It may be called twice, and while a bridge still names the headset.
func (h *Headset) Close() {
	h.closeOnce.Do(func() {
		close(h.closed)
		h.owner.forget(h)
		h.connection.Close()
	})
}

func (h *Headset) negotiate(offer string) (string, error) {
	if err := h.connection.SetRemoteDescription(webrtc.SessionDescription{Type: webrtc.SDPTypeOffer, SDP: offer}); err != nil {
		return "", err
	}
	track, err := webrtc.NewTrackLocalStaticRTP(headsetCodec(), "earpiece", "answerpoint")
	if err != nil {
		return "", err
	}
	sender, err := h.connection.AddTrack(track)
	if err != nil {
		return "", err
	}
	answer, err := h.connection.CreateAnswer(nil)
	if err != nil {
		return "", err
	}
	gathered := webrtc.GatheringCompletePromise(h.connection)
	if err := h.connection.SetLocalDescription(answer); err != nil {
		return "", err
	}
	select {
	case <-gathered:
	case <-time.After(gatherLimit):
		return "", errors.New("no local address was found in time")
	}
	go discardReports(sender.Read)
	go h.send(track)
	return h.connection.LocalDescription().SDP, nil
}

func (h *Headset) send(track *webrtc.TrackLocalStaticRTP) {
	var frame stampedFrame
	packet := rtp.Packet{Header: rtp.Header{Version: 2, SequenceNumber: rand.N[uint16](1 << 15)}, Payload: frame.payload[:]}
	for {
		select {
		case <-h.closed:
			return
		case frame = <-h.outgoing:
		}
		packet.SequenceNumber++
		packet.Timestamp, packet.Marker = frame.timestamp, frame.resumed
		_ = track.WriteRTP(&packet) // a lost connection is reported by its state
	}
}

func (h *Headset) receive(track *webrtc.TrackRemote, receiver *webrtc.RTPReceiver) {
	go discardReports(receiver.Read)
	var buffer [maxPacket]byte
	var packet rtp.Packet
	for {
		n, _, err := track.Read(buffer[:])
		if errors.Is(err, webrtc.ErrCodecNotFound) {
			continue
		}
		if err != nil {
			return
		}
		if packet.Unmarshal(buffer[:n]) == nil && Codec(packet.PayloadType) == PCMU {
			h.incoming.put(&packet, time.Now())
		}
	}
}

// discardReports reads RTCP, which pion would otherwise hold in memory.
func discardReports(read func([]byte) (int, interceptor.Attributes, error)) {
	var buffer [maxPacket]byte
	for {
		if _, _, err := read(buffer[:]); err != nil {
			return
		}
	}
}
