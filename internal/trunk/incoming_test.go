package trunk

import (
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestCallRingsWithEarlyMediaAndIsAnswered(t *testing.T) {
	for name, connect := range map[string]func(*center) *peer{"udp": (*center).peer, "tcp": (*center).tcpPeer} {
		t.Run(name, func(t *testing.T) {
			c := start(t, kindSIP)
			k := connect(c).call(number)
			o, progress := c.offer(), k.response("INVITE", 183)
			same(t, "the ANI", o.ANI, calls.ANI{Number: number, Status: calls.ANIOK})
			same(t, "the rest", o.Group+" "+o.Dialed+o.Fault, "911 911")
			c.bothWays(o.leg, k.audio, progress)
			k.never("SIP/2.0 200")

			o.leg.Answer()
			ok := k.response("INVITE", 200)
			same(t, "the 200's SDP and tag", ok.body+ok.get("To"), progress.body+progress.get("To"))
			k.ack(ok, "")
			o.leg.HangUp()
			o.leg.HangUp()
			bye := k.request("BYE")
			same(t, "the BYE's dialog", bye.get("From")+bye.get("To"), k.remote+k.local)
			c.expect(o.leg, Ended, "released")
			k.ask("BYE", 481, "")
			c.stillUp()
		})
	}
}

func TestCallerHangsUp(t *testing.T) {
	c := start(t, kindSIP)
	k, leg := c.talk(c.peer())
	k.ask("BYE", 200, "")
	c.expect(leg, Ended, "hung up")

	for _, method := range []string{"CANCEL", "BYE"} {
		k = c.peer().call(number)
		progress := k.response("INVITE", 183)
		k.ask(method, 200, "")
		same(t, "the 487's tag", k.responseTo(1, "INVITE", 487).get("To"), progress.get("To"))
		c.expect(c.offer().leg, Ended, "hung up")
	}
	c.stillUp()
}

func TestCancelOnTheHeelsOfItsInviteIsAnAbandonedCall(t *testing.T) {
	c := start(t, kindSIP)
	p := c.tcpPeer()
	for range 20 {
		k := p.newCall(number)
		k.write(k.text("INVITE", p.audio.sdp()) + k.text("CANCEL", ""))
		c.expect(c.offer().leg, Ended, "hung up")
	}
}

func TestFullGroupGets486(t *testing.T) {
	c := start(t, kindSIP)
	c.full.Store(true)
	k := c.peer().call(number)
	k.response("INVITE", 486)
	same(t, "the number", c.offer().ANI.Number, number)
	k.never("SIP/2.0 183")
	c.stillUp()
}

func TestNoAudioPortSendsTheCallElsewhere(t *testing.T) {
	taken := bindUDP(t, loopback).LocalAddr().(*net.UDPAddr).Port
	c := start(t, kindSIP, func(o *Options) { o.Ports = media.NewPorts(loopback, taken, taken) })
	c.peer().call(number).response("INVITE", 503)
}

func TestStrangersGet403(t *testing.T) {
	c := start(t, kindSIP)
	host := netip.MustParseAddr("127.0.0.9")
	stranger := newPeer(t, host)
	stranger.server = c.Addr()
	stranger.call(number).response("INVITE", 403)
	stranger.newCall(number).ask("OPTIONS", 403, "")

	k, _ := c.talk(c.peer())
	k.peer = stranger
	k.ask("BYE", 403, "")
	dialer := net.Dialer{LocalAddr: &net.TCPAddr{IP: host.AsSlice()}}
	stranger.over("TCP", must(dialer.Dial("tcp", c.Addr().String()))).call(number).response("INVITE", 403)
	same(t, "the count of offers", len(c.offers.all()), 0)
	c.stillUp()
}

func TestGroupIsPickedByPeerAndNumber(t *testing.T) {
	c := start(t, kindSIP, func(o *Options) {
		subnet, office, wireless := group("subnet", kindSIP), group("office", kindAdmin), group("wireless", kindSIP)
		subnet.Peers = []netip.Prefix{netip.MustParsePrefix("127.0.0.0/8")}
		wireless.Dialed = []string{"8025550111"}
		o.Groups = []Group{subnet, office, wireless, group("911", kindSIP)}
	})
	for dialed, want := range map[string]string{"911": "911", "+18025550111": "wireless", "8025550100": "office"} {
		k := c.peer().newCall(number)
		k.target = "sip:" + dialed + "@center"
		k.remote = "<" + k.target + ">"
		k.send("INVITE", k.audio.sdp())
		same(t, "the group for "+dialed, c.offer().Group, want)
		k.response("INVITE", map[bool]int{true: 180, false: 183}[want == "office"])
	}
}

func TestEveryANIFormOnBothKinds(t *testing.T) {
	for _, kind := range []string{kindSIP, kindGateway} {
		c := start(t, kind)
		p := c.peer()
		for user, want := range map[string]calls.ANI{
			"*55550142#":                     {Number: "6035550142", Flashing: true, Status: calls.ANIOK},
			"%2A05550142%23":                 {Number: number, Status: calls.ANIOK},
			"*448025550142B":                 {Number: number, Flashing: true, Status: calls.ANIOK},
			"*408025550142%23*8025119001%23": {Number: number, Pseudo: "8025119001", Status: calls.ANIOK},
			"4080255501428025119001":         {Number: number, Pseudo: "8025119001", Status: calls.ANIOK},
			"+18025550142;cpc=emergency":     {Number: number, Status: calls.ANIOK},
			"8029110123":                     {Number: "8029110123", Status: calls.ANIESCO}, // as on ISDN
			"0009110000":                     {Number: "0009110000", Status: calls.ANIAnonymous},
			"*40A":                           calls.FailedANI(),
			"anonymous":                      calls.FailedANI(),
		} {
			p.call(user)
			same(t, kind+" "+user, c.offer().ANI, want)
		}
	}
}

func TestWithheldFromWithAssertedIdentity(t *testing.T) {
	c := start(t, kindSIP)
	k := c.peer().newCall("")
	k.local = `"Anonymous" <sip:anonymous@anonymous.invalid>;tag=1`
	k.send("INVITE", k.audio.sdp(), `P-Asserted-Identity: "Rivera, \"Dana\"" <sip:dana@example.com>, <tel:+1-802-555-0142>`, "Privacy: id")
	o := c.offer()
	same(t, "the caller", o.ANI.Number+" "+o.Name, number+` Rivera, "Dana"`)
}

func TestServiceURNAndTelURIs(t *testing.T) {
	c := start(t, kindSIP)
	for target, dialed := range map[string]string{"urn:service:sos": "urn:service:sos", "tel:911;phone-context=+1": "911"} {
		k := c.peer().newCall("")
		k.target, k.remote, k.local = target, "<"+target+">", "<tel:+18025550142>;tag=1"
		k.send("INVITE", k.audio.sdp())
		o := c.offer()
		same(t, "the numbers", o.ANI.Number+" "+o.Dialed, number+" "+dialed)
		c.answer(k, o.leg).HangUp()
		contains(t, k.request("BYE").get("From"), target)
	}
}

func TestCompactHeaders(t *testing.T) {
	c := start(t, kindSIP)
	k := c.tcpPeer().newCall(number)
	k.write(strings.NewReplacer("Via:", "v:", "From:", "f:", "To:", "t:", "Call-ID:", "i:", "Contact:", "m:",
		"Content-Type:", "c:", "Content-Length:", "l:").Replace(k.text("INVITE", k.audio.sdp(), "k: timer", "x: 1800")))
	k.response("INVITE", 183)
	leg := c.offer().leg
	leg.Answer()
	ok := k.response("INVITE", 200)
	same(t, "Session-Expires", ok.get("Session-Expires"), "1800;refresher=uac")
	k.ack(ok, "")
	leg.HangUp()
	contains(t, k.request("BYE").first, "sip:peer@")
}

func TestRepeatedInviteRingsOnce(t *testing.T) {
	c := start(t, kindSIP)
	k := c.peer().newCall(number)
	invite := k.text("INVITE", k.audio.sdp())
	for range 3 {
		k.write(invite)
		k.response("INVITE", 183)
	}
	k.write(strings.Replace(invite, "z9hG4bK", "z9hG4bKother", 1))
	k.response("INVITE", 482)
	c.answer(k, c.offer().leg)
	k.write(invite)
	k.ask("OPTIONS", 200, "")
	same(t, "the count of further offers", len(c.offers.all()), 0)
}

func TestInviteWithoutSDP(t *testing.T) {
	c := start(t, kindSIP)
	k := c.peer().newCall(number)
	same(t, "the 180's body", k.ask("INVITE", 180, "").body, "")
	o := c.offer()
	same(t, "the fault", o.Fault, "")
	o.leg.Answer()
	ok := k.response("INVITE", 200)
	k.ack(ok, k.audio.sdp())
	c.bothWays(o.leg, k.audio, ok)
}

func TestExtraMediaLinesAreRefusedInPlace(t *testing.T) {
	c := start(t, kindSIP)
	k := c.peer().newCall(number)
	offer := strings.Replace(k.audio.sdp("m=image 9 udptl t38", "m=message 9 TCP/MSRP *"), "m=audio", "m=video 9 RTP/AVP 31\r\nm=audio", 1)
	progress := k.ask("INVITE", 183, strings.Replace(offer, "AVP 0 96", "AVP 18 8 0 96", 1))
	lines := slices.DeleteFunc(strings.Split(progress.body, "\r\n"), func(l string) bool { return !strings.HasPrefix(l, "m=") })
	same(t, "the answer", strings.Join(lines, "|"),
		fmt.Sprintf("m=video 0 RTP/AVP 31|m=audio %d RTP/AVP 8 96|m=image 0 udptl t38|m=message 0 TCP/MSRP *", progress.port("audio")))
	c.bothWays(c.offer().leg, k.audio, progress)
	same(t, "the payload type", k.audio.hearsTone(), 8)
}

func TestUnusableAudioRingsAndIsOfferedAgain(t *testing.T) {
	c := start(t, kindSIP)
	k := c.peer().newCall(number)
	k.ask("INVITE", 180, strings.Replace(k.audio.sdp(), "AVP 0 96", "AVP 18", 1))
	o := c.offer()
	same(t, "the fault", o.Fault, "no usable audio offered")
	c.answer(k, o.leg)
	again := k.request("INVITE")
	k.reply(again, 200, k.audio.sdp())
	k.request("ACK")
	c.bothWays(o.leg, k.audio, again)
}

func TestNestedBodyOf64kB(t *testing.T) {
	c := start(t, kindSIP)
	for size, p := range map[int]*peer{64 << 10: c.tcpPeer(), 20 << 10: c.peer()} {
		k, large := p.newCall(number), strings.Repeat("x", size)
		k.ask("INVITE", 183, "--a\r\nbroken header\r\n\r\n?\r\n--a\r\nContent-Type: multipart/related; boundary=\"b\"\r\n\r\n"+
			"--b\r\nContent-Type: application/pidf+xml\r\nContent-ID: <here@example.com>\r\n\r\n"+large+"\r\n--b--\r\n"+
			"--a\r\nContent-Type: application/sdp\r\n\r\n"+strings.TrimSpace(k.audio.sdp())+"\r\n--a--\r\n",
			"Content-Type: multipart/mixed;boundary=a", "Geolocation: <cid:here@example.com>, <https://example.com/a,b>")
		o := c.offer()
		same(t, "the parts", fmt.Sprintf("%s", o.Parts), "[{application/pidf+xml here@example.com "+large+"}]")
		same(t, "the locations", strings.Join(o.Geolocation, " "), "<cid:here@example.com> <https://example.com/a,b>")
		contains(t, o.Fault, "unreadable")
	}
}

func TestCancelCrossingOur200(t *testing.T) {
	c := start(t, kindSIP)
	k := c.peer().call(number)
	leg := c.offer().leg
	leg.Answer()
	ok := k.response("INVITE", 200)
	k.ask("CANCEL", 200, "")
	k.never("SIP/2.0 487")
	c.stillUp()
	k.ack(ok, "")
	k.ask("BYE", 200, "")
	c.expect(leg, Ended, "hung up")
}

func TestLostAckKeepsTheCall(t *testing.T) {
	c := start(t, kindSIP, hurried)
	k := c.peer().call(number)
	leg := c.offer().leg
	leg.Answer()
	k.response("INVITE", 200)
	repeated := k.response("INVITE", 200)
	c.outlast(leg, 65*c.options.timers.T1)
	c.bothWays(leg, k.audio, repeated)
	k.never("BYE")
	c.stillUp()
	leg.HangUp()
	k.request("BYE")
}

// outlast waits on the leg's own clock, so that all its shorter timers have run.
func (c *center) outlast(leg *Leg, wait time.Duration) {
	c.t.Helper()
	leg.sip.Do(func() { leg.sip.After(wait, func() { c.notices.add("time is up") }) })
	c.notice("time is up")
}

func TestByeWaitsForTheAck(t *testing.T) {
	c := start(t, kindSIP, patient)
	k := c.peer().call(number)
	leg := c.offer().leg
	leg.Answer()
	leg.HangUp()
	ok := k.response("INVITE", 200)
	c.outlast(leg, 0)
	k.never("BYE")
	k.ack(ok, "")
	k.request("BYE")
}

func TestLongRingIsKeptAlive(t *testing.T) {
	c := start(t, kindSIP, hurried, func(o *Options) { o.timers.Ring = 100 * time.Millisecond })
	k := c.peer().call(number, "Expires: 0")
	for range 6 { // well past 64 T1
		k.response("INVITE", 183)
	}
	c.answer(k, c.offer().leg)
	c.stillUp()
}

func TestRingingCallOutlivesItsConnection(t *testing.T) {
	c := start(t, kindSIP)
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	p := c.tcpPeer()
	p.addr = listener.Addr().String()
	k := p.call(number)
	k.response("INVITE", 183)
	_ = p.conn.Close()
	leg := c.offer().leg
	leg.Answer()
	p.over("TCP", must(listener.Accept()))
	k.ack(k.response("INVITE", 200), "")
	leg.HangUp()
	k.request("BYE")
}

func TestCloseSaysNothingToCallers(t *testing.T) {
	c := start(t, kindSIP)
	k, _ := c.talk(c.peer())
	c.peer().call(number).response("INVITE", 183)
	same(t, "the error", c.Close(), nil)
	c.stillUp()
	testkit.Eventually(t, "the port to be free", func() bool {
		again, err := Listen(Options{Listen: c.Addr().String(), Groups: c.options.Groups, Ports: c.options.Ports, Mixer: c.options.Mixer})
		if err == nil {
			again.Serve()
			t.Cleanup(func() { _ = again.Close() })
		}
		return err == nil
	})
	k.never("BYE")
}

func TestBadOptionsNameTheirCause(t *testing.T) {
	for want, g := range map[string]Group{
		`kind "isdn"`: {Kind: "isdn"}, `flash "wink"`: {Kind: kindSIP, Flash: "wink"},
		"needs a gateway": {Kind: kindSIP, Register: true}, "not a SIP address": {Kind: kindSIP, Gateway: "192.0.2.1"},
	} {
		_, err := Listen(Options{Groups: []Group{g}})
		contains(t, fmt.Sprint(err), want)
	}
}
