package trunk

import (
	"fmt"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"
)

func startWithGateway(t *testing.T) (*center, *peer) {
	p := newPeer(t, loopback)
	c := start(t, kindSIP, func(o *Options) { o.Outbound = p.addr })
	p.server = c.Addr()
	return c, p
}

func TestDialPassesOnTheCallersNumber(t *testing.T) {
	c, p := startWithGateway(t)
	leg := c.dial(Dial{ID: "x", To: "*12#", From: number, Name: "A \"B\"\r\nEvil: 1"})
	invite := p.request("INVITE")
	same(t, "the ID", leg.ID(), "x")
	same(t, "the request", invite.first, "INVITE sip:*12%23@"+p.addr+" SIP/2.0")
	same(t, "the identity", invite.get("P-Asserted-Identity"), `"A \"B\"  Evil: 1" <sip:`+number+"@"+c.Addr().String()+">")
	contains(t, invite.get("From"), invite.get("P-Asserted-Identity"))

	p.reply(invite, 183, p.audio.sdp())
	c.expect(leg, Ringing, "")
	c.bothWays(leg, p.audio, invite)
	for range 2 { // as if the first ACK were lost
		p.reply(invite, 200, p.audio.sdp())
		p.request("ACK")
	}
	c.expect(leg, Connected, "")
	p.answered(invite).ask("BYE", 200, "")
	c.expect(leg, Ended, "hung up")
	same(t, "the count of other changes", len(c.changes.all()), 0)
}

func TestDialFailuresInACallTakersWords(t *testing.T) {
	c, _ := startWithGateway(t)
	for status, reason := range map[int]string{
		486: "busy", 480: "no answer", 603: "refused", 401: "refused", 404: "number not in service", 503: "cannot be reached",
	} {
		p := c.peer()
		leg := c.dial(Dial{To: "sip:1@" + p.addr})
		p.reply(p.request("INVITE"), status, "")
		p.request("ACK")
		c.expect(leg, Ended, reason)
	}
	gone := must(net.Listen("tcp", "127.0.0.6:0"))
	_ = gone.Close()
	c.expect(c.dial(Dial{To: "sip:1@" + gone.Addr().String() + ";transport=tcp"}), Ended, "cannot be reached")
	c.expect(c.dial(Dial{To: "8025550199", Timeout: time.Millisecond}), Ended, "no answer")
	for _, to := range []string{"", "802 555", "sip:", "sip:a@b>\r\nX: y", "sip:a@b;transport=ws", strings.Repeat("1", 65)} {
		if _, err := c.Dial(Dial{To: to}); err == nil {
			t.Errorf("dialed %q", to)
		}
	}
}

func TestCancelWaitsForAResponseAndA200AfterItGetsBye(t *testing.T) {
	c, p := startWithGateway(t)
	leg := c.dial(Dial{To: "8025550199"})
	invite := p.request("INVITE")
	leg.HangUp()
	c.expect(leg, Ended, "released")
	p.never("CANCEL")
	p.reply(invite, 100, "")
	cancel := p.request("CANCEL")
	same(t, "the CANCEL's Via and To", cancel.get("Via")+cancel.get("To"), invite.get("Via")+invite.get("To"))
	p.reply(cancel, 200, "")
	p.reply(invite, 200, p.audio.sdp())
	p.request("ACK")
	contains(t, p.request("BYE").get("To"), "tag=peer")
	same(t, "the count of other changes", len(c.changes.all()), 0)
}

func TestSecondForkIsReleased(t *testing.T) {
	c, p := startWithGateway(t)
	leg := c.dial(Dial{To: "8025550199"})
	invite := p.request("INVITE")
	p.reply(invite, 200, p.audio.sdp())
	c.expect(leg, Connected, "")
	invite.header.Set("To", invite.get("To")+";tag=second")
	p.reply(invite, 200, newRTPPeer(t, loopback).sdp())
	contains(t, p.request("BYE").get("To"), "tag=second")
	c.bothWays(leg, p.audio, invite)
	c.stillUp()
}

func TestWeSendPrack(t *testing.T) {
	c, p := startWithGateway(t)
	leg := c.dial(Dial{To: "8025550199"})
	invite := p.request("INVITE")
	p.reply(invite, 183, p.audio.sdp(), "Require: 100rel", "RSeq: 7")
	prack := p.request("PRACK")
	same(t, "RAck", prack.get("RAck"), fmt.Sprintf("7 %d INVITE", invite.seq()))
	p.reply(prack, 200, "")
	p.reply(invite, 200, "")
	c.expect(leg, Connected, "")
	c.bothWays(leg, p.audio, invite)
	leg.HangUp()
	p.requestAfter(prack, "BYE")
}

func TestDeskPhoneMayHangUpButNotCall(t *testing.T) {
	c, phone := start(t, kindSIP), newPeer(t, netip.MustParseAddr("127.0.0.5"))
	leg := c.dial(Dial{To: "sip:1@" + phone.addr})
	invite := phone.request("INVITE")
	phone.reply(invite, 200, phone.audio.sdp())
	c.expect(leg, Connected, "")
	phone.call(number).response("INVITE", 403)
	phone.answered(invite).ask("BYE", 200, "")
	c.expect(leg, Ended, "hung up")
}

func TestOurOwnCallIsKnownWhenItComesBack(t *testing.T) {
	c, p := startWithGateway(t)
	leg := c.dial(Dial{To: "8025550199", From: number})
	invite := p.request("INVITE")
	mark := "X-Answerpoint-Leg: " + invite.get("X-Answerpoint-Leg")

	p.call(number, mark)
	same(t, "Looped by header", c.offer().Looped, true)
	proxied := p.newCall(number)
	proxied.id, proxied.local = invite.get("Call-ID"), invite.get("From")
	proxied.send("INVITE", invite.body)
	same(t, "Looped by Call-ID", c.offer().Looped, true)
	p.call(number)
	same(t, "Looped for a new call from the same number", c.offer().Looped, false)

	leg.HangUp()
	c.expect(leg, Ended, "released")
	p.call(number, mark)
	same(t, "Looped once our call is over", c.offer().Looped, false)
}
