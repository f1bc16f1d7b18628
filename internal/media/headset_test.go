package media

import (
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/pion/ice/v4"
	"github.com/pion/logging"
	"github.com/pion/rtp"
	"github.com/pion/webrtc/v4"
)

// browser is a pion client with every default codec, on a socket that the test can pull.
type browser struct {
	connection *webrtc.PeerConnection
	socket     *net.UDPConn
	microphone *webrtc.TrackLocalStaticRTP
	packet     rtp.Packet
	ear        ear
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newBrowser(t *testing.T, hasMicrophone bool) *browser {
	b := &browser{socket: newPhone(t, 0).conn}
	settings := webrtc.SettingEngine{LoggerFactory: &logging.DefaultLoggerFactory{}}
	mux := webrtc.NewICEUDPMux(settings.LoggerFactory.NewLogger("mux"), b.socket)
	settings.SetICEUDPMux(mux)
	settings.SetIncludeLoopbackCandidate(true)
	settings.SetICEMulticastDNSMode(ice.MulticastDNSModeDisabled)
	var err error
	b.connection, err = webrtc.NewAPI(webrtc.WithSettingEngine(settings)).NewPeerConnection(webrtc.Configuration{})
	must(t, err)
	t.Cleanup(func() { b.connection.Close(); mux.Close() })

	if hasMicrophone {
		b.microphone, err = webrtc.NewTrackLocalStaticRTP(webrtc.RTPCodecCapability{MimeType: webrtc.MimeTypePCMU, ClockRate: audio.Rate}, "microphone", "browser")
		must(t, err)
		_, err = b.connection.AddTrack(b.microphone)
	} else {
		_, err = b.connection.AddTransceiverFromKind(webrtc.RTPCodecTypeAudio, webrtc.RTPTransceiverInit{Direction: webrtc.RTPTransceiverDirectionRecvonly})
	}
	must(t, err)
	b.connection.OnTrack(func(track *webrtc.TrackRemote, _ *webrtc.RTPReceiver) {
		for packet, _, err := track.ReadRTP(); err == nil; packet, _, err = track.ReadRTP() {
			b.ear.WriteFrame((*audio.Frame)(linear(packet.Payload)))
		}
	})
	return b
}

func (b *browser) WriteFrame(frame *audio.Frame) {
	var payload [audio.FrameSamples]byte
	PCMU.encode(&payload, frame)
	b.packet.Version, b.packet.Payload = 2, payload[:]
	b.packet.SequenceNumber++
	b.packet.Timestamp += audio.FrameSamples
	_ = b.microphone.WriteRTP(&b.packet)
}

// offer holds no candidates, like Chromium's.
func (b *browser) offer(t *testing.T) string {
	offer, err := b.connection.CreateOffer(nil)
	must(t, err)
	must(t, b.connection.SetLocalDescription(offer))
	return offer.SDP
}

func (b *browser) connect(t *testing.T, headsets *Headsets) (*Headset, *transcript) {
	var changes transcript
	headset, answer, err := headsets.Accept(b.offer(t), func(connected bool) { changes.add(fmt.Sprint(connected, " ")) })
	must(t, err)
	if !strings.Contains(answer, "a=ice-lite") || strings.Contains(answer, "opus") {
		t.Errorf("answer: %s", answer)
	}
	must(t, b.connection.SetRemoteDescription(webrtc.SessionDescription{Type: webrtc.SDPTypeAnswer, SDP: answer}))
	changes.await(t, "true ")
	return headset, &changes
}

func openHeadsets(t *testing.T) *Headsets {
	headsets, err := NewHeadsets(loopback(0).Addr(), 0)
	must(t, err)
	t.Cleanup(headsets.Close)
	return headsets
}

func TestHeadsetsShareAPortWithOrWithoutAMicrophone(t *testing.T) {
	headsets, talker, listener := openHeadsets(t), newBrowser(t, true), newBrowser(t, false)
	talking, _ := talker.connect(t, headsets)
	listening, _ := listener.connect(t, headsets)
	runMixer(t, hears(talker, audio.Tone(500, -15)), hears(talking, audio.Tone(800, -15), listening), hears(listening, talking))
	talker.ear.await(t, 800)
	listener.ear.await(t, 500)
}

func TestAVanishedBrowserIsReportedAndBlocksNothing(t *testing.T) {
	t.Parallel()
	b := newBrowser(t, true)
	headset, changes := b.connect(t, openHeadsets(t))
	b.socket.Close()
	vanished := time.Now()
	changes.await(t, "true false ")
	t.Logf("reported after %v", time.Since(vanished))
	headset.Close()
	for range 100 {
		headset.WriteFrame(new(audio.Frame))
	}
}

func TestABrowserThatHangsUpIsReported(t *testing.T) {
	b := newBrowser(t, true)
	_, changes := b.connect(t, openHeadsets(t))
	b.connection.Close()
	changes.await(t, "true false ")
}

func TestBadOffersAreRefusedWithTheCause(t *testing.T) {
	headsets, good := openHeadsets(t), newBrowser(t, true).offer(t)
	for cause, offer := range map[string]string{
		"not SDP":        "hello\r\n",
		"over":           good + strings.Repeat("a=x\r\n", 64<<10),
		"one audio line": strings.Replace(good, "m=audio", "m=video", 1),
		"PCMU":           strings.Replace(good, " 0 8", " 8", 1),
		"fingerprint":    strings.ReplaceAll(good, "a=fingerprint", "a=other"),
	} {
		if _, _, err := headsets.Accept(offer, nil); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("want %q, got %v", cause, err)
		}
	}
	headsets.Close()
	if _, _, err := headsets.Accept(good, nil); err == nil {
		t.Error("an offer was accepted after Close")
	}
}
