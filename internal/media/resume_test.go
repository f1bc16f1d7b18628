package media

import (
	"bytes"
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/pion/rtp"
)

func TestSRTPIsPickedUpLongAfterItsSequenceWrapped(t *testing.T) {
	var sender socket
	var wire []byte
	sender.transmit = func(packet []byte, _ netip.AddrPort) { wire = bytes.Clone(packet) }
	sender.sender.header = rtp.Header{Version: 2, SSRC: 7}
	ours, theirs := keyPair("AES_CM_128_HMAC_SHA1_80")
	sender.setPath(Path{Addr: loopback(2), SRTP: ours})
	for range 40 { // three wraps, in strides
		sender.sender.header.SequenceNumber += 5000
		sender.send(0, false, 0, []byte("secret"), time.Now())
	}
	var receiver socket
	receiver.setPath(Path{Addr: loopback(1), SRTP: theirs})
	var packet rtp.Packet
	if receiver.admit(arriving(slices.Concat(wire[:12], []byte("public"), wire[18:]), loopback(1)), &packet) {
		t.Fatal("an altered packet was taken")
	}
	for i := range 3 {
		sender.send(0, false, 0, []byte("secret"), time.Now())
		if !receiver.admit(arriving(wire, loopback(1)), &packet) || string(packet.Payload) != "secret" {
			t.Fatalf("packet %d was refused", i)
		}
	}
}

func TestACallsFirstSoundWaitsForItsBridge(t *testing.T) {
	const frames = 100
	for _, late := range []int{0, 1, 3, 6} { // frames that come before the first read
		var buffer jitterBuffer
		var frame audio.Frame
		var heard []byte
		for i := range frames + 20 {
			now := time.Unix(1, 0).Add(time.Duration(i) * audio.FramePeriod)
			if i < frames {
				header := rtp.Header{SequenceNumber: uint16(i), Timestamp: uint32(i * audio.FrameSamples)}
				buffer.put(&rtp.Packet{Header: header, Payload: bytes.Repeat([]byte{byte(i % 32)}, audio.FrameSamples)}, now)
			}
			if i >= late && buffer.read(&frame, now.Add(time.Millisecond)) && frame[0] != 0 {
				heard = append(heard, audio.EncodeMuLaw(frame[0]))
			}
		}
		if len(heard) != frames || heard[0] != 0 {
			t.Errorf("with the bridge %d frames late, %d of %d frames were heard: %v", late, len(heard), frames, heard)
		}
	}
}

func TestFinishDeliversTheLastText(t *testing.T) {
	ports := NewPorts(loopback(0).Addr(), 0, 0)
	var streams [2]*TextStream
	var got [2]string
	for i := range streams {
		stream, err := ports.OpenText(func(text string) { got[i] += text })
		if err != nil {
			t.Fatal(err)
		}
		streams[i] = stream
	}
	for i, stream := range streams {
		stream.SetPeer(TextPeer{Path: Path{Addr: netip.AddrPortFrom(ports.Addr(), uint16(streams[1-i].Port()))}, T140Payload: 98, RedPayload: 100})
	}
	for _, key := range "he is here" {
		streams[0].Send(string(key))
	}
	streams[0].Finish()
	streams[1].Finish()
	if got[1] != "he is here" {
		t.Errorf("got %q", got[1])
	}
}
