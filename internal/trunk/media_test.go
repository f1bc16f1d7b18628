package trunk

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func (c *center) pressed(leg *Leg, keys string) {
	c.t.Helper()
	for _, key := range keys {
		same(c.t, "the key", c.expect(leg, KeyPressed, "").Text, string(key))
	}
}

func TestAudioFromAnotherAddressOfTheGroupIsHeardAndAnswered(t *testing.T) {
	c := start(t, kindSIP, func(o *Options) { o.Groups[0].Peers = []netip.Prefix{netip.MustParsePrefix("127.0.0.0/30")} })
	k := c.peer().newCall(number)
	inside, nat, stranger := newRTPPeer(t, netip.MustParseAddr("127.0.0.7")), newRTPPeer(t, netip.MustParseAddr("127.0.0.2")), newRTPPeer(t, netip.MustParseAddr("127.0.0.9"))
	described := k.ask("INVITE", 183, inside.sdp())
	leg := c.answer(k, c.offer().leg)
	c.playAndListen(leg)
	for _, from := range []*rtpPeer{stranger, stranger, stranger, nat, nat} {
		from.send(int(described.port("audio")), 96, []byte{map[bool]byte{true: 1}[from == nat], 0, 0, 160})
	}
	c.pressed(leg, "11")
	nat.hearsTone()
	same(t, "the packets to a stranger", len(stranger.packets.all()), 0)
}

func TestG711OnADynamicPayloadTypeGoesBothWays(t *testing.T) {
	c := start(t, kindSIP)
	k := c.peer().newCall(number)
	described := k.ask("INVITE", 183, strings.Replace(k.audio.sdp("a=rtpmap:110 PCMA/8000"), "AVP 0 ", "AVP 18 110 ", 1))
	ear := c.playAndListen(c.answer(k, c.offer().leg))
	same(t, "the payload type", k.audio.hearsTone(), 110)
	testkit.Eventually(t, "the peer's sound", func() bool {
		k.audio.send(int(described.port("audio")), 110, []byte(strings.Repeat("\xAA\x2A", 80)))
		return ear.heard.Load()
	})
}

func TestAKeyIsReportedOnceHoweverItComes(t *testing.T) {
	c := start(t, kindSIP)
	k := c.peer().newCall(number)
	described := k.ask("INVITE", 183, k.audio.sdp())
	leg := c.answer(k, c.offer().leg)
	k.ask("INFO", 200, "Signal=5\r\nDuration=160\r\n", "Content-Type: application/dtmf-relay")
	k.ask("INFO", 200, "Signal= 11\r\n", "Content-Type: application/dtmf-relay")
	k.ask("INFO", 200, "Signal=16\r\n", "Content-Type: application/dtmf-relay")
	k.ask("INFO", 200, "Signal=55\r\n", "Content-Type: application/dtmf-relay")
	k.ask("INFO", 200, "7", "Content-Type: application/dtmf")
	k.audio.send(int(described.port("audio")), 96, []byte{7, 0, 0, 160}) // the same press
	k.audio.send(int(described.port("audio")), 96, []byte{9, 0, 0, 160})
	c.pressed(leg, "5#79")
}

func TestReportsShareThePortIfOffered(t *testing.T) {
	t.Parallel()
	c := start(t, kindSIP)
	k := c.peer().newCall(number)
	contains(t, k.ask("INVITE", 183, k.audio.sdp("a=rtcp-mux", "a=inactive")).body, "a=rtcp-mux")
	k.audio.packets.take(t, "a receiver report", func(packet []byte) bool { return packet[1] == 201 })
}

func TestTextKeepsToTheRateInTheOffer(t *testing.T) {
	c := start(t, kindSIP)
	k, text := c.peer().newCall(number), newRTPPeer(t, loopback)
	k.ask("INVITE", 183, k.audio.sdp(fmt.Sprintf("m=text %d RTP/AVP 98", text.addr.Port()), "a=rtpmap:98 t140/1000", "a=fmtp:98 cps=2"))
	c.answer(k, c.offer().leg).SendText("abcdefgh")
	first := text.packets.take(t, "text", func(packet []byte) bool { return strings.Contains(string(packet[12:]), "a") })
	if strings.Contains(string(first[12:]), "c") {
		t.Errorf("%q went at once", first[12:])
	}
}

func TestAudioIsOfferedToACallerOfWhomOnlyTheTextWasTaken(t *testing.T) {
	c := start(t, kindSIP)
	k := c.peer().newCall(number)
	k.ask("INVITE", 183, strings.Replace(k.audio.sdp(fmt.Sprintf("m=text %d RTP/AVP 98", newRTPPeer(t, loopback).addr.Port()), "a=rtpmap:98 t140/1000"), "AVP 0 ", "AVP 18 ", 1))
	leg := c.answer(k, c.offer().leg)
	again := k.request("INVITE")
	k.reply(again, 200, k.audio.sdp())
	c.bothWays(leg, k.audio, again)
}

func TestACallThatMovesToAnotherServerGetsANewKey(t *testing.T) {
	var kept keepsake
	c := start(t, kindSIP, kept.install)
	k := c.peer().newCall(number)
	before := k.ask("INVITE", 183, k.audio.secureSDP())
	c.answer(k, c.offer().leg)
	k.settled()
	other := netip.MustParseAddr("127.0.0.2")
	c, leg := kept.restart(c, kindSIP, Fate{}, func(o *Options) { o.Ports = media.NewPorts(other, 0, 0) })
	moved, key := k.request("INVITE"), regexp.MustCompile(`inline:\S+`)
	if key.FindString(moved.body) == key.FindString(before.body) {
		t.Fatal("the key is the same")
	}
	k.reply(moved, 200, k.audio.secureSDP())
	k.request("ACK")
	k.settled()
	c.playAndListen(leg)
	k.audio.encrypt(moved).hearsTone()
}

// baresipEvent is as much of an event on baresip's control port as the test reads.
type baresipEvent struct {
	Type, Param string
	Stats       struct {
		Tx, Rx struct{ Sent, Lost int }
		RTT    int
	} `json:"rtcp_stats"`
}

// controlBaresip gives the events of a phone, and a way to send it commands. Both are JSON in netstrings.
func controlBaresip(t *testing.T, address string) (events *record[baresipEvent], command func(name, parameters string)) {
	var conn net.Conn
	testkit.Eventually(t, "baresip to listen", func() bool {
		conn, _ = net.Dial("tcp", address)
		return conn != nil
	})
	t.Cleanup(func() { _ = conn.Close() })
	events = new(record[baresipEvent])
	go func() {
		for reader := bufio.NewReader(conn); ; {
			var length int
			if _, err := fmt.Fscanf(reader, "%d:", &length); err != nil {
				return
			}
			var event baresipEvent
			data := make([]byte, length+1)
			if _, err := io.ReadFull(reader, data); err == nil && json.Unmarshal(data[:length], &event) == nil {
				events.add(event)
			}
		}
	}()
	return events, func(name, parameters string) {
		text := fmt.Sprintf(`{"command":%q,"params":%q}`, name, parameters)
		must(fmt.Fprintf(conn, "%d:%s,", len(text), text))
	}
}

func TestBaresipStillHearsAfterAMoveThoughItIgnoresTheNewKey(t *testing.T) {
	t.Parallel()
	var kept keepsake
	program, folder, c := testkit.Program(t, "baresip", "baresip-core"), t.TempDir(), start(t, kindSIP, kept.install)
	for file, text := range map[string]string{"config": baresipEcho, "accounts": "<sip:" + number + "@127.0.0.1>;regint=0;mediaenc=srtp-mand\n"} {
		same(t, "the error", os.WriteFile(filepath.Join(folder, file), []byte(text), 0o600), nil)
	}
	run(t, program, "-f", folder, "-e", "/dial sip:911@"+c.Addr().String())
	leg := c.offer().leg
	leg.Answer()
	testkit.Eventually(t, "the call to be kept as answered", func() bool {
		return strings.Contains(string(kept.latest()), `"Answered":true`) && !strings.Contains(string(kept.latest()), `"Taken"`)
	})
	c, leg = kept.restart(c, kindSIP, Fate{}, func(o *Options) { o.Ports = media.NewPorts(netip.MustParseAddr("127.0.0.2"), 0, 0) })
	testkit.Eventually(t, "the move", func() bool {
		return strings.Contains(string(kept.latest()), "127.0.0.2") && !strings.Contains(string(kept.latest()), `"Moved"`)
	})
	testkit.Eventually(t, "our tone to come back", c.playAndListen(leg).heard.Load)
	leg.HangUp()
	c.expect(leg, Ended, "released")
}

func TestBaresipJudgesReportsAndKeys(t *testing.T) {
	t.Parallel()
	for name, account := range map[string]string{"RTCP": "", "SRTCP": ";mediaenc=srtp-mand"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			program, folder, c := testkit.Program(t, "baresip", "baresip-core"), t.TempDir(), start(t, kindSIP)
			// An address of its own keeps the port free between this look and baresip's start.
			free := must(net.Listen("tcp", fmt.Sprintf("127.0.1.%d:0", len(name))))
			same(t, "the error", free.Close(), nil)
			for file, text := range map[string]string{
				"config":   baresipEcho + "module_app ctrl_tcp.so\nctrl_tcp_listen " + free.Addr().String() + "\n",
				"accounts": "<sip:" + number + "@127.0.0.1>;regint=0" + account + "\n",
			} {
				same(t, "the error", os.WriteFile(filepath.Join(folder, file), []byte(text), 0o600), nil)
			}
			run(t, program, "-f", folder)
			events, command := controlBaresip(t, free.Addr().String())
			command("dial", "sip:911@"+c.Addr().String())
			leg := c.offer().leg
			leg.Answer()
			testkit.Eventually(t, "our tone to come back", c.playAndListen(leg).heard.Load)
			events.take(t, "the answer", func(e baresipEvent) bool { return e.Type == "CALL_ESTABLISHED" })

			command("sndcode", "5")
			c.pressed(leg, "5")
			leg.SendDigits("#")
			events.take(t, "our key", func(e baresipEvent) bool { return e.Type == "CALL_DTMF_START" && e.Param == "#" })

			for range 3 {
				leg.Audio().LoseFrame()
			}
			// It has a round trip only if our report has echoed its own correctly.
			events.take(t, "baresip to read our reports", func(e baresipEvent) bool {
				return e.Type == "CALL_RTCP" && e.Stats.RTT > 0 && e.Stats.RTT < 1e6 && e.Stats.Rx.Lost >= 3 && e.Stats.Tx.Lost == 0
			})
			testkit.Eventually(t, "its reports to be read", func() bool { return !leg.Audio().Measures().Far.At.IsZero() })
		})
	}
}
