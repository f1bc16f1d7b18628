package trunk

import (
	"net/netip"
	"strings"
	"testing"
)

func tagIn(address string) string {
	_, tag, _ := strings.Cut(address, ";tag=")
	return tag
}

// replaces names the call as its far end would.
func (k *call) replaces() string {
	return "Replaces: " + k.id + " ;From-Tag = " + tagIn(k.local) + "; to-tag=" + tagIn(k.remote)
}

func TestReplacesMovesACallAndOutlivesARestart(t *testing.T) {
	var kept keepsake
	c := start(t, kindSIP, kept.install)
	old, leg := c.talk(c.peer())
	k := c.peer().newCall("sbc2")
	answer := k.ask("INVITE", 200, k.audio.sdp(), "Require: replaces", old.replaces())
	contains(t, answer.get("Supported"), "replaces")
	bye := old.request("BYE")
	same(t, "the dialog that is ended", bye.get("Call-ID"), old.id)
	old.reply(bye, 481, "")
	old.ask("BYE", 481, "")
	c.bothWays(leg, k.audio, answer)
	same(t, "the count of offers", len(c.offers.all()), 0)
	c.stillUp()

	k.settled()
	c, leg = kept.restart(c, kindSIP, Fate{Answered: true})
	probe := k.request("INVITE")
	same(t, "the dialog that is resumed", probe.get("Call-ID"), k.id)
	k.reply(probe, 200, k.audio.sdp())
	k.ask("BYE", 200, "")
	c.expect(leg, Ended, "hung up")
}

func TestReplacesOfARingingCallRingsOn(t *testing.T) {
	c := start(t, kindSIP, patient)
	old := c.peer().call(number)
	leg := c.offer().leg
	old.join(old.response("INVITE", 183))
	k := c.peer().call(number, old.replaces())
	progress := k.response("INVITE", 183)
	old.response("INVITE", 487)
	c.bothWays(c.answer(k, leg), k.audio, progress)
	same(t, "the count of offers", len(c.offers.all()), 0)
	c.stillUp()
}

func TestReplacesOfACallThatWePlaced(t *testing.T) {
	for status, goodbye := range map[int]string{180: "CANCEL", 200: "BYE"} {
		c, p := startWithGateway(t)
		leg := c.dial(Dial{To: outside})
		invite := p.request("INVITE")
		p.reply(invite, status, p.audio.sdp())
		c.expect(leg, map[int]ChangeKind{180: Ringing, 200: Connected}[status], "")
		k := c.peer().newCall(outside)
		answer := k.ask("INVITE", 200, "", p.answered(invite).replaces())
		k.ack(answer, k.audio.sdp())
		c.expect(leg, Connected, "")
		p.request(goodbye)
		c.bothWays(leg, k.audio, answer)
		leg.HangUp()
		k.request("BYE")
	}
}

func TestTheOldFarEndsLastWordsDoNotEndAReplacedCall(t *testing.T) {
	var kept keepsake
	c := start(t, kindSIP, kept.install)
	old, _ := c.talk(c.peer())
	old.settled()
	c, leg := kept.restart(c, kindSIP, Fate{Answered: true})
	probe := old.request("INVITE")
	k := c.peer().newCall(number)
	answer := k.ask("INVITE", 200, k.audio.sdp(), old.replaces())
	old.reply(probe, 481, "")
	old.request("ACK")
	c.bothWays(leg, k.audio, answer)
	c.stillUp()
}

func TestReplacesThatMayNotTakeACallLeavesItAlone(t *testing.T) {
	host := netip.MustParseAddr("127.0.0.5")
	c := start(t, kindSIP, func(o *Options) {
		o.Groups = append(o.Groups, Group{Name: "office", Kind: kindAdmin, Peers: []netip.Prefix{netip.PrefixFrom(host, 32)}})
	})
	old, leg := c.talk(c.peer())
	p, other := c.peer(), newPeer(t, host)
	other.server = c.Addr()
	p.call(number, old.replaces()+";early-only").response("INVITE", 486)
	p.newCall(number).ask("INVITE", 488, "v=0\r\nc=IN IP4 127.0.0.1\r\nm=audio 9 RTP/AVP 18\r\n", old.replaces())
	other.call(number, old.replaces())
	same(t, "the group of a call of its own", c.offer().Group, "office")
	for _, wrong := range []string{old.id, "= peer", "to-tag="} {
		p.call(number, strings.Replace(old.replaces(), wrong, wrong+"x", 1))
		same(t, "whether it is the same leg", c.offer().leg == leg, false)
	}
	old.never("BYE")
	c.bothWays(leg, old.audio, old.ask("INVITE", 200, old.audio.sdp()))
}
