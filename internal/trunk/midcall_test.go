package trunk

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func origin(m message) string { return strings.Split(m.body, "\r\n")[1] }

func TestHoldNewAddressAndRefresh(t *testing.T) {
	for _, method := range []string{"INVITE", "UPDATE"} {
		t.Run(method, func(t *testing.T) {
			c := start(t, kindSIP)
			k, leg := c.talk(c.peer())
			first := k.ask(method, 200, k.audio.sdp())
			same(t, "a refresh's origin", origin(k.ask(method, 200, k.audio.sdp())), origin(first))

			held := newRTPPeer(t, loopback)
			hold := k.ask(method, 200, held.sdp("a=sendonly"))
			contains(t, hold.body, "a=recvonly")
			if origin(hold) == origin(first) {
				t.Error("the SDP changed and its version did not")
			}
			leg.Audio().WriteFrame(&audio.Frame{})

			moved := newRTPPeer(t, netip.MustParseAddr("127.0.0.7"))
			c.bothWays(leg, moved, k.ask(method, 200, moved.sdp()))
			same(t, "the count of packets sent on hold", len(held.packets.all()), 0)
			c.stillUp()
		})
	}
}

func TestReinviteWithoutSDPAndWithANewContact(t *testing.T) {
	c := start(t, kindSIP)
	k, leg := c.talk(c.peer())
	k.peer = c.peer()
	offer := k.ask("INVITE", 200, "")
	k.ack(offer, k.audio.sdp())
	c.bothWays(leg, k.audio, offer)
	leg.HangUp()
	k.request("BYE")
}

func TestUnusableReinviteChangesNothing(t *testing.T) {
	c := start(t, kindSIP)
	k, leg := c.talk(c.peer())
	described := k.ask("INVITE", 200, k.audio.sdp())
	k.ask("INVITE", 488, "v=0\r\nc=IN IP4 127.0.0.1\r\nm=image 9 udptl t38\r\n")
	k.ask("UPDATE", 488, "nonsense")
	k.seq = 0
	k.ask("INVITE", 500, k.audio.sdp("a=inactive")) // out of order
	c.bothWays(leg, k.audio, described)
}

func TestRequestsNeverGoToAHostThatOnlyTheCallNames(t *testing.T) {
	c := start(t, kindSIP)
	k, other := c.peer().newCall(number), newPeer(t, netip.MustParseAddr("127.0.0.9"))
	k.write(strings.Replace(k.text("INVITE", k.audio.sdp()), "sip:peer@"+k.addr, "sip:peer@"+other.addr, 1))
	c.answer(k, c.offer().leg).HangUp()
	contains(t, k.request("BYE").first, other.addr)
	same(t, "the count of messages to the other host", len(other.inbox.all()), 0)
}

func quickSessions(o *Options) { o.timers.MinSession = time.Millisecond }

func TestWeRefreshWhenAskedOrWhenThePeerCannot(t *testing.T) {
	for method, headers := range map[string][]string{
		"INVITE": {"Session-Expires: 1"},
		"UPDATE": {"Session-Expires: 1;refresher=uas", "Supported: timer", "Allow: INVITE, UPDATE"},
	} {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			c := start(t, kindSIP, quickSessions)
			k, leg := c.talk(c.peer(), headers...)
			first := k.request(method)
			same(t, "Session-Expires", first.get("Session-Expires"), "1;refresher=uac")
			k.reply(first, 200, map[string]string{"INVITE": k.audio.sdp()}[method], "Session-Expires: 1;refresher=uac")
			k.reply(k.requestAfter(first, method), 481, "")
			c.expect(leg, Ended, "connection lost")
		})
	}
}

func TestMissedRefreshKeepsTheCall(t *testing.T) {
	t.Parallel()
	c := start(t, kindSIP, quickSessions, hurried)
	k, _ := c.talk(c.peer(), "Session-Expires: 1", "Supported: timer")
	unanswered := k.request("INVITE")
	k.requestAfter(unanswered, "INVITE")
	k.never("BYE")
	c.stillUp()
}

func TestGlare(t *testing.T) {
	t.Parallel()
	c := start(t, kindSIP)
	k, leg := c.talk(c.peer())
	leg.sip.OfferText()
	ours := k.request("INVITE")
	k.ask("INVITE", 491, k.audio.sdp())
	k.ask("UPDATE", 491, k.audio.sdp())
	k.reply(ours, 491, "")
	again := k.requestAfter(ours, "INVITE")
	contains(t, again.body, "m=text")
	k.reply(again, 200, k.audio.sdp("m=text 0 RTP/AVP 98"))
	c.bothWays(leg, k.audio, again)
	c.stillUp()
}

func rack(response message) string { return "RAck: " + response.get("RSeq") + " 1 INVITE" }

func TestPrackHoldsBackTheAnswer(t *testing.T) {
	c := start(t, kindSIP, patient)
	k := c.peer().call(number, "Require: 100rel")
	progress, leg := k.response("INVITE", 183), c.offer().leg
	same(t, "Require", progress.get("Require"), "100rel")
	k.join(progress)
	leg.Answer()
	c.outlast(leg, 0)
	k.ask("PRACK", 481, "", "RAck: 0 1 INVITE")
	k.never("SIP/2.0 200")
	k.ask("PRACK", 200, "", rack(progress))
	k.ack(k.responseTo(1, "INVITE", 200), "")
	c.bothWays(leg, k.audio, progress)
}

func TestPrackAnswersOurOfferAndUpdateMovesEarlyMedia(t *testing.T) {
	c := start(t, kindSIP)
	k := c.peer().newCall(number)
	ringing, leg := k.ask("INVITE", 180, "", "Require: 100rel"), c.offer().leg
	k.join(ringing)
	k.ask("PRACK", 200, k.audio.sdp(), rack(ringing))
	c.bothWays(leg, k.audio, ringing)
	moved := newRTPPeer(t, loopback)
	c.bothWays(leg, moved, k.ask("UPDATE", 200, moved.sdp()))
	leg.Answer()
	same(t, "the 200's body", k.responseTo(1, "INVITE", 200).body, "")
}

func TestMissingPrackKeepsTheCall(t *testing.T) {
	c := start(t, kindSIP, hurried)
	k := c.peer().call(number, "Require: 100rel")
	same(t, "a repeat's RSeq", k.response("INVITE", 183).get("RSeq"), k.response("INVITE", 183).get("RSeq"))
	leg := c.offer().leg
	c.outlast(leg, 65*c.options.timers.T1)
	leg.Answer()
	contains(t, k.response("INVITE", 200).body, "m=audio")
}

func TestFlashBodiesAndDigitsAfterThem(t *testing.T) {
	for style, want := range map[string]string{
		"": "application/broadsoft event flashhook", "hook-flash": "application/hook-flash signal=hf", "dtmf-relay": "application/dtmf-relay Signal=16",
	} {
		c := start(t, kindGateway, patient, func(o *Options) { o.Groups[0].Flash = style })
		k, leg := c.talk(c.peer())
		leg.Flash()
		leg.SendDigits("*")
		info := k.request("INFO")
		contains(t, info.get("Content-Type")+" "+info.body, want)
		c.outlast(leg, 3*audio.FramePeriod)
		same(t, "the count of packets before the flash is taken", len(k.audio.packets.all()), 0)
		k.reply(info, 200, "")
		k.audio.packets.take(t, "event 10", func(packet []byte) bool { return packet[1]&0x7f == 96 && packet[12] == 10 })
	}
}

func TestRefer(t *testing.T) {
	c := start(t, kindSIP)
	k, leg := c.talk(c.peer())
	notify := func(status int, event string) {
		k.ask("NOTIFY", 200, fmt.Sprintf("SIP/2.0 %d X\r\n", status), "Event: "+event, "Content-Type: message/sipfrag")
	}
	leg.Refer("8025550199\r\nX: y")
	c.expect(leg, ReferFailed, "not a number that can be dialed")

	leg.Refer("8025550199")
	refer := k.request("REFER")
	same(t, "Refer-To", refer.get("Refer-To"), "<sip:8025550199@"+k.addr+">")
	k.reply(refer, 603, "")
	c.expect(leg, ReferFailed, "refused")

	for status, want := range map[int]Change{486: {Kind: ReferFailed, Reason: "busy"}, 200: {Kind: ReferAccepted}} {
		leg.Refer("sip:fire@example.com")
		stale := fmt.Sprintf("refer;id=%d", refer.seq())
		refer = k.requestAfter(refer, "REFER")
		k.reply(refer, 202, "")
		notify(100, "refer")
		notify(404, stale)
		notify(status, "refer")
		c.expect(leg, want.Kind, want.Reason)
	}
	k.ask("REFER", 403, "", "Refer-To: <sip:8025550199@example.com>")
	c.stillUp()
}

func TestReferTimesOut(t *testing.T) {
	c := start(t, kindSIP, func(o *Options) { o.timers.Refer = 20 * time.Millisecond })
	k, leg := c.talk(c.peer())
	leg.Refer("8025550199")
	k.reply(k.request("REFER"), 202, "")
	c.expect(leg, ReferFailed, "no answer")
	c.stillUp()
}

func TestTextOpensMidCallAndCloses(t *testing.T) {
	c := start(t, kindSIP)
	k, leg := c.talk(c.peer())
	text := newRTPPeer(t, loopback)
	answer := k.ask("INVITE", 200, k.audio.sdp(fmt.Sprintf("m=text %d RTP/AVP 111", text.addr.Port()), "a=rtpmap:111 t140/1000"))
	c.expect(leg, TextOpened, "")
	text.send(int(answer.port("text")), 111, []byte("help"))
	same(t, "the text", c.expect(leg, TextReceived, "").Text, "help")
	leg.SendText("where")
	testkit.Eventually(t, "our text", func() bool { return strings.Contains(fmt.Sprintf("%s", text.packets.all()), "where") })

	same(t, "the text port", k.ask("INVITE", 200, k.audio.sdp("m=text 0 RTP/AVP 111")).port("text"), 0)
	c.expect(leg, TextClosed, "")
	c.bothWays(leg, k.audio, answer)
}
