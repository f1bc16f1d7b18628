package media

import (
	"bytes"
	"crypto/aes"
	cipherModes "crypto/cipher"
	"crypto/hmac"
	"crypto/sha1" //nolint:gosec // SRTP's own
	"encoding/binary"
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/udp"
	"github.com/pion/rtcp"
	"github.com/pion/rtp"
)

const suite80 = "AES_CM_128_HMAC_SHA1_80"

func keyOf(fill byte) []byte { return bytes.Repeat([]byte{fill}, 30) }

// byTheBook protects a packet as RFC 3711 says, with nothing of the library that opens it.
func byTheBook(master []byte, terms Terms, index uint64) []byte {
	stream := func(key, iv []byte, length int) []byte {
		block, _ := aes.NewCipher(key)
		out := make([]byte, length)
		cipherModes.NewCTR(block, append(iv, 0, 0)).XORKeyStream(out, out)
		return out
	}
	mix := func(salt []byte, at int, value uint64) []byte {
		salt = slices.Clone(salt)
		binary.BigEndian.PutUint64(salt[at:], binary.BigEndian.Uint64(salt[at:])^value)
		return salt
	}
	derive := func(label uint64, length int) []byte {
		if label <<= 48; terms.Derivation > 0 {
			label |= index >> terms.Derivation
		}
		return stream(master[:16], mix(master[16:], 6, label), length)
	}
	packet := append(packetOf(7, uint16(index), 0, 0), "secret"...)
	if !terms.Waivers.Encryption {
		for i, b := range stream(derive(0, 16), mix(mix(derive(2, 14), 0, 7), 6, index), 6) {
			packet[12+i] ^= b
		}
	}
	mac := hmac.New(sha1.New, derive(1, 20))
	mac.Write(binary.BigEndian.AppendUint32(slices.Clone(packet), uint32(index>>16)))
	if packet = append(packet, terms.Index...); terms.Waivers.Authentication {
		return packet
	}
	return append(packet, mac.Sum(nil)[:10]...)
}

func securedBy(remote []byte, terms Terms) Path {
	return Path{Addr: loopback(1), SRTP: &Keys{Suite: suite80, Local: keyOf(9), Remote: remote, Terms: terms}}
}

// hears sends so many packets, 20 ms apart, and counts those that were read.
func (s *scripted) hears(master []byte, terms Terms, from uint64, count int) (heard int) {
	for i := range uint64(count) {
		var packet rtp.Packet
		s.now = s.now.Add(20 * ms)
		if s.admit(udp.Packet{Data: byTheBook(master, terms, from+i), From: loopback(1), Arrived: s.now}, &packet) && string(packet.Payload) == "secret" {
			heard++
		}
	}
	return heard
}

func TestEveryTermOfAKeyIsHonored(t *testing.T) {
	for name, terms := range map[string]Terms{
		"plain": {}, "index": {Index: []byte{0, 0, 0, 1}}, "derived often": {Derivation: 1}, "derived seldom": {Derivation: 16, Index: []byte{3}},
		"unencrypted": {Waivers: Waivers{Encryption: true}}, "unauthenticated": {Waivers: Waivers{Authentication: true}},
	} {
		if heard := newScripted(securedBy(keyOf(1), terms)).hears(keyOf(1), terms, 65500, 100); heard != 100 {
			t.Errorf("%s: %d of 100 packets were heard", name, heard)
		}
	}
}

func TestAPeerMayChangeAmongItsIndexedKeys(t *testing.T) {
	s := newScripted(securedBy(keyOf(1), Terms{Index: []byte{1}, More: []IndexedKey{{[]byte{2}, keyOf(2)}}}))
	first, second := s.hears(keyOf(1), Terms{Index: []byte{1}}, 0, 5), s.hears(keyOf(2), Terms{Index: []byte{2}}, 5, 5)
	if unknown := s.hears(keyOf(2), Terms{Index: []byte{3}}, 10, 5); first != 5 || second != 5 || unknown != 0 {
		t.Errorf("heard %d, %d and %d", first, second, unknown)
	}
}

func TestARekeyLosesNoPacketWhateverBecomesOfTheRolloverCount(t *testing.T) {
	for name, next := range map[string]uint64{"kept": 3<<16 + 110, "reset": 110, "reset with the numbering": 5, "kept, and wrapped meanwhile": 4 << 16} {
		s := newScripted(securedBy(keyOf(1), Terms{}))
		heard := s.hears(keyOf(1), Terms{}, 3<<16, 100)
		s.setPath(securedBy(keyOf(2), Terms{}))
		heard += s.hears(keyOf(1), Terms{}, 3<<16+100, 10) // until our answer reaches the peer
		if heard += s.hears(keyOf(2), Terms{}, next, 100); heard != 210 {
			t.Errorf("%s: %d of 210 packets were heard", name, heard)
		}
		if s.hears(keyOf(1), Terms{}, 3<<16+500, 5) > 0 {
			t.Errorf("%s: the old key still works", name)
		}
	}
}

func TestNumberingMayStartAfreshOnlyAfterAnOffer(t *testing.T) {
	s := newScripted(securedBy(keyOf(1), Terms{}))
	s.hears(keyOf(1), Terms{}, 65400, 2*settlePackets)
	if s.now = s.now.Add(time.Minute); s.hears(keyOf(1), Terms{}, 65400, 20) > 0 {
		t.Error("a replay was heard")
	}
	if s.setPath(securedBy(keyOf(1), Terms{})); s.hears(keyOf(1), Terms{}, 0, 20) != 20 {
		t.Error("a peer that started again after a hold was not heard")
	}
}

func TestWhoeverIsNewCanOpenOurPacketsAfterTheyHaveWrapped(t *testing.T) {
	moved, rekeyed := securedBy(keyOf(1), Terms{}), securedBy(keyOf(1), Terms{})
	moved.Addr, rekeyed.SRTP.Local = loopback(2), keyOf(8)
	for _, path := range []Path{moved, rekeyed} {
		s := newScripted(securedBy(keyOf(1), Terms{}))
		s.sender.header.SequenceNumber = 65534
		for range 5 {
			s.destinations()
		}
		s.setPath(path)
		s.destinations()
		if _, ok := new(cipher).rekeyed(path.SRTP.sending()).open(s.wire, new(rtp.Header)); !ok || binary.BigEndian.Uint32(s.wire[8:]) == 99 {
			t.Errorf("to %v: it takes the old rollover count to open what we send", path.Addr)
		}
	}
}

func TestEverySuiteSurvivesARekey(t *testing.T) {
	for suite := range suites {
		sender, receiver := newScripted(Path{}), newScripted(Path{})
		for round := range byte(3) {
			key := bytes.Repeat([]byte{round}, KeyLength(suite))
			path := Path{Addr: loopback(1), SRTP: &Keys{Suite: suite, Local: key, Remote: key}}
			receiver.setPath(path)
			if sender.destinations(); round > 0 && !receiver.takes(sender.wire, loopback(1)) {
				t.Error(suite, ": a packet under the former key was refused")
			}
			sender.setPath(path)
			if sender.destinations(); !receiver.takes(sender.wire, loopback(1)) || bytes.Contains(sender.wire, []byte("sound")) {
				t.Errorf("%s: round %d was refused, or clear", suite, round)
			}
		}
	}
}

func TestOnlyAPeerThatHasNotTakenOurNewKeyGetsTheOldOneToo(t *testing.T) {
	for name, c := range map[string]struct{ sent, heard, copies int }{
		"it hears": {100, 90, 1}, "it does not": {100, 0, 2}, "too soon to tell": {10, 0, 1}, "too late": {4000, 0, 1},
	} {
		before, after := securedBy(keyOf(1), Terms{}), securedBy(keyOf(1), Terms{})
		after.SRTP.Local = keyOf(8)
		s := newScripted(before)
		s.destinations()
		s.setPath(after)
		last := uint32(s.sender.header.SequenceNumber) + uint32(c.heard)
		for range c.sent {
			s.destinations()
		}
		report, _ := rtcp.ReceiverReport{Reports: []rtcp.ReceptionReport{{SSRC: 99, LastSequenceNumber: last}}}.Marshal()
		report, _ = new(cipher).rekeyed(after.SRTP.receiving()).sealControl(report)
		s.readControl(udp.Packet{Data: report, From: loopback(2), Arrived: s.now})
		copies := len(s.destinations())
		if _, old := new(cipher).rekeyed(before.SRTP.sending()).open(s.wire, new(rtp.Header)); copies != c.copies || old != (c.copies == 2) {
			t.Errorf("%s: %d copies, of which the last is under the old key: %v", name, copies, old)
		}
	}
}
