package media

import (
	"errors"
	"fmt"
	"maps"
	"net"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/audio"
	"github.com/pion/ice/v4"
	"github.com/pion/interceptor"
	"github.com/pion/logging"
	"github.com/pion/sdp/v3"
	"github.com/pion/webrtc/v4"
)

const (
	// A browser with no microphone sends only a consent check, about every 2.7 s.
	headsetSilence = 3 * time.Second
	headsetGiveUp  = 30 * time.Second
	headsetCheck   = 250 * time.Millisecond

	maxOfferBytes = 64 << 10
	// Every headset's packets wait in one socket's buffer.
	headsetSocketBuffer = 4 << 20
)

// Headsets connects browsers by WebRTC, all on one UDP port.
type Headsets struct {
	api *webrtc.API
	mux ice.UDPMux

	mu   sync.Mutex
	open map[*Headset]bool // nil once closed
}

// NewHeadsets listens on addr alone. With port 0 the system chooses.
func NewHeadsets(addr netip.Addr, port int) (*Headsets, error) {
	if port < 0 || port > 65535 {
		return nil, fmt.Errorf("WebRTC port %d is not from 0 to 65535", port)
	}
	codecs := &webrtc.MediaEngine{}
	if err := codecs.RegisterCodec(webrtc.RTPCodecParameters{RTPCodecCapability: headsetCodec()}, webrtc.RTPCodecTypeAudio); err != nil {
		return nil, fmt.Errorf("registering PCMU: %w", err)
	}
	addr = addr.Unmap()
	conn, err := listenUDP(addr, uint16(port))
	if err != nil {
		return nil, fmt.Errorf("opening the WebRTC port: %w", err)
	}
	_ = conn.SetReadBuffer(headsetSocketBuffer) // the system may allow less

	quiet := &logging.DefaultLoggerFactory{DefaultLogLevel: logging.LogLevelDisabled}
	mux := webrtc.NewICEUDPMux(quiet.NewLogger("mux"), conn)
	settings := webrtc.SettingEngine{LoggerFactory: quiet}
	settings.SetLite(true)
	settings.SetICEUDPMux(mux)
	settings.SetNetworkTypes([]webrtc.NetworkType{webrtc.NetworkTypeUDP4, webrtc.NetworkTypeUDP6})
	settings.SetIPFilter(func(ip net.IP) bool { return ip.Equal(addr.AsSlice()) })
	settings.SetIncludeLoopbackCandidate(true)
	settings.SetICEMulticastDNSMode(ice.MulticastDNSModeDisabled)
	settings.SetICETimeouts(headsetSilence, headsetGiveUp, headsetCheck)

	api := webrtc.NewAPI(webrtc.WithMediaEngine(codecs), webrtc.WithSettingEngine(settings),
		webrtc.WithInterceptorRegistry(&interceptor.Registry{}))
	return &Headsets{api: api, mux: mux, open: map[*Headset]bool{}}, nil
}

// Accept answers a browser's offer of one audio line. changed is told, in order and from another
// goroutine, each time the browser comes or goes; closing the headset is not such a change.
func (h *Headsets) Accept(offerSDP string, changed func(connected bool)) (*Headset, string, error) {
	if err := checkOffer(offerSDP); err != nil {
		return nil, "", err
	}
	connection, err := h.api.NewPeerConnection(webrtc.Configuration{})
	if err != nil {
		return nil, "", fmt.Errorf("starting a headset: %w", err)
	}
	headset := newHeadset(h, connection, changed)
	answer, err := headset.negotiate(offerSDP)
	if err == nil {
		err = h.remember(headset)
	}
	if err != nil {
		headset.Close()
		return nil, "", fmt.Errorf("answering the headset's offer: %w", err)
	}
	return headset, answer, nil
}

// Close closes every headset and the port.
func (h *Headsets) Close() {
	h.mu.Lock()
	open := slices.Collect(maps.Keys(h.open))
	h.open = nil
	h.mu.Unlock()
	for _, headset := range open {
		headset.Close()
	}
	h.mux.Close()
}

func (h *Headsets) remember(headset *Headset) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.open == nil {
		return errors.New("the WebRTC port is closed")
	}
	h.open[headset] = true
	return nil
}

func (h *Headsets) forget(headset *Headset) {
	h.mu.Lock()
	defer h.mu.Unlock()
	delete(h.open, headset)
}

func checkOffer(offer string) error {
	if len(offer) > maxOfferBytes {
		return fmt.Errorf("the headset's offer is over %d bytes", maxOfferBytes)
	}
	var session sdp.SessionDescription
	if err := session.UnmarshalString(offer); err != nil {
		return fmt.Errorf("the headset's offer is not SDP: %w", err)
	}
	lines := session.MediaDescriptions
	if len(lines) != 1 || lines[0].MediaName.Media != "audio" || !slices.Contains(lines[0].MediaName.Formats, "0") {
		return errors.New("the headset's offer must be one audio line with PCMU")
	}
	return nil
}

func headsetCodec() webrtc.RTPCodecCapability {
	return webrtc.RTPCodecCapability{MimeType: webrtc.MimeTypePCMU, ClockRate: audio.Rate}
}
