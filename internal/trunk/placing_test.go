package trunk

import (
	"crypto/md5"
	"fmt"
	"maps"
	"net/netip"
	"regexp"
	"strings"
	"testing"
)

const outside = "8025550199"

// fork is an INVITE as one of its branches sees it.
func (m message) fork(tag string) message {
	m.header = maps.Clone(m.header)
	m.header.Set("To", m.get("To")+";tag="+tag)
	return m
}

func TestAnAnswerWithoutSDPKeepsItsOwnForksMedia(t *testing.T) {
	for _, restarts := range []bool{false, true} {
		var kept keepsake
		p, loser := newPeer(t, loopback), newRTPPeer(t, loopback)
		route := func(o *Options) { o.Outbound = p.addr }
		c := start(t, kindSIP, route, kept.install)
		leg := c.dial(Dial{To: outside})
		invite := p.request("INVITE")
		last := invite
		for _, branch := range [][2]string{{"winner", p.audio.sdp()}, {"loser", loser.sdp()}} {
			p.reply(invite.fork(branch[0]), 183, branch[1], "Require: 100rel", "RSeq: 1")
			last = p.requestAfter(last, "PRACK")
			contains(t, last.get("To"), branch[0])
			p.reply(last, 200, "")
		}
		if restarts {
			p.answered(invite).settled()
			c, leg = kept.restart(c, kindSIP, Fate{}, route)
			p.request("INVITE")
		}
		p.reply(invite.fork("winner"), 200, "")
		c.expect(leg, Connected, "")
		c.bothWays(leg, p.audio, invite)
	}
}

func TestAForkThatNeverGaveSDPIsAskedForIt(t *testing.T) {
	c, p := startWithGateway(t)
	leg := c.dial(Dial{To: outside})
	invite := p.request("INVITE")
	p.reply(invite.fork("loser"), 183, newRTPPeer(t, loopback).sdp())
	c.expect(leg, Ringing, "")
	p.reply(invite.fork("winner"), 200, "")
	p.reply(p.requestAfter(invite, "INVITE"), 200, p.audio.sdp())
	c.bothWays(leg, p.audio, invite)
}

func withPassword(o *Options) { o.Groups[0].Username, o.Groups[0].Password = "psap1", "secret" }

func startWithAccount(t *testing.T, edits ...func(*Options)) (*center, *peer) {
	p := newPeer(t, loopback)
	c := start(t, kindSIP, append(edits, withPassword, func(o *Options) { o.Outbound = p.addr })...)
	p.server = c.Addr()
	return c, p
}

// proves checks a digest by RFC 2617 3.2.2, and gives its nonce count.
func (m message) proves(t *testing.T, header, realm, nonce string) string {
	t.Helper()
	hash := func(parts ...string) string { return fmt.Sprintf("%x", md5.Sum([]byte(strings.Join(parts, ":")))) }
	got := map[string]string{}
	for _, pair := range regexp.MustCompile(`(\w+)="?([^",]*)`).FindAllStringSubmatch(m.get(header), -1) {
		got[pair[1]] = pair[2]
	}
	line := strings.Fields(m.first)
	want := hash(hash("psap1", realm, "secret"), nonce, got["nc"], got["cnonce"], "auth", hash(line[0], line[1]))
	same(t, header, got["response"], want)
	return got["nc"]
}

func challenge(header, realm, nonce string, more ...string) string {
	return fmt.Sprintf(`%s: Digest realm="%s", nonce="%s", qop="auth"%s`, header, realm, nonce, strings.Join(more, ""))
}

func TestAProxysAndAServersChallengesAndAStaleNonce(t *testing.T) {
	c, p := startWithAccount(t)
	leg := c.dial(Dial{To: outside})
	meet := func(method string, request message) message {
		p.reply(request, 407, "", challenge("Proxy-Authenticate", "proxy", "p1"))
		request = p.requestAfter(request, method)
		p.reply(request, 401, "", `WWW-Authenticate: Digest realm="server", nonce="x", algorithm=AKAv1-MD5`,
			"WWW-Authenticate: DIGEST\tRealm = \"server\" ,\r\n NONCE=\"s1\",qop=\"auth-int, auth\"")
		request = p.requestAfter(request, method)
		request.proves(t, "Authorization", "server", "s1")
		same(t, "the proxy's nonce count", request.proves(t, "Proxy-Authorization", "proxy", "p1"), "00000002")
		p.reply(request, 401, "", challenge("WWW-Authenticate", "server", "s2", ", stale=TRUE"))
		request = p.requestAfter(request, method)
		request.proves(t, "Proxy-Authorization", "proxy", "p1")
		same(t, "the fresh nonce's count", request.proves(t, "Authorization", "server", "s2"), "00000001")
		return request
	}
	invite := meet("INVITE", p.request("INVITE"))
	p.reply(invite, 200, p.audio.sdp())
	c.expect(leg, Connected, "")
	leg.HangUp()
	p.reply(meet("BYE", p.request("BYE")), 200, "")
}

func TestBothChallengesInOneResponseToARegistration(t *testing.T) {
	p := newPeer(t, loopback)
	start(t, kindSIP, withPassword, slowPings, func(o *Options) { o.Groups[0].Gateway, o.Groups[0].Register = "sip:"+p.addr, true })
	first := p.request("REGISTER")
	p.reply(first, 401, "", challenge("WWW-Authenticate", "server", "s1"), challenge("Proxy-Authenticate", "proxy", "p1"))
	second := p.requestAfter(first, "REGISTER")
	second.proves(t, "Authorization", "server", "s1")
	second.proves(t, "Proxy-Authorization", "proxy", "p1")
}

func TestChallengesComeToAnEnd(t *testing.T) {
	for stale, invites := range map[string]int{"": 2, ", stale=true": 6} {
		c, p := startWithAccount(t)
		leg := c.dial(Dial{To: outside})
		for seq := 1; seq <= invites; seq++ {
			invite := p.inbox.take(t, "an INVITE", func(m message) bool { return m.get("CSeq") == fmt.Sprint(seq, " INVITE") })
			p.reply(invite, 401, "", challenge("WWW-Authenticate", "server", fmt.Sprint(seq), stale))
		}
		c.expect(leg, Ended, "refused")
	}
}

// redirect answers with contacts in place of the peer's own.
func (p *peer) redirect(request message, contacts string) {
	p.server = request.from
	p.write(compose([]string{
		"SIP/2.0 302 Moved", "Via: " + request.get("Via"), "From: " + request.get("From"), "To: " + request.get("To") + ";tag=moved",
		"Call-ID: " + request.get("Call-ID"), "CSeq: " + request.get("CSeq"), "Contact: " + contacts,
	}, ""))
}

func TestARedirectIsFollowedToListedAddressesInOrderOfPreference(t *testing.T) {
	c, p := startWithGateway(t)
	stranger, best, second := newPeer(t, netip.MustParseAddr("127.0.0.5")), c.peer(), c.peer()
	leg := c.dial(Dial{To: outside})
	first := p.request("INVITE")
	p.redirect(first, fmt.Sprintf("<sip:2@%s>;q=0.2, <sip:0@%s>, <tel:3>, <sip:1@%s?Route=x> ; Q=0.7", second.addr, stranger.addr, best.addr))
	invite := best.request("INVITE")
	same(t, "the request", invite.first, "INVITE sip:1@"+best.addr+" SIP/2.0")
	same(t, "the call", invite.get("Call-ID")+invite.get("To")+invite.get("From"), first.get("Call-ID")+first.get("To")+first.get("From"))
	best.reply(invite, 404, "")
	invite = second.request("INVITE")
	second.reply(invite, 200, second.audio.sdp())
	c.expect(leg, Connected, "")
	c.bothWays(leg, second.audio, invite)
	same(t, "what the stranger got", len(stranger.inbox.all()), 0)
}

func TestRedirectsComeToAnEnd(t *testing.T) {
	c, p := startWithGateway(t)
	leg := c.dial(Dial{To: outside})
	invite := p.request("INVITE")
	for n := range 5 {
		p.redirect(invite, fmt.Sprintf("<sip:%d@%s>", n, p.addr))
		invite = p.requestAfter(invite, "INVITE")
	}
	p.redirect(invite, "<sip:more@"+p.addr+">")
	c.expect(leg, Ended, "refused")

	c, p = startWithGateway(t)
	leg = c.dial(Dial{To: outside})
	p.redirect(p.request("INVITE"), "<sip:"+outside+"@"+p.addr+">")
	c.expect(leg, Ended, "refused")
}

func TestARedirectToAnotherGroupGetsNoPasswordAndNoPlainAudio(t *testing.T) {
	host := netip.MustParseAddr("127.0.0.5")
	for _, secure := range []bool{false, true} {
		other := newPeer(t, host)
		c, p := startWithAccount(t, func(o *Options) {
			o.Groups = append(o.Groups, Group{Name: "other", Kind: kindSIP, Peers: []netip.Prefix{netip.PrefixFrom(host, 32)}, RequireSRTP: secure})
		})
		leg := c.dial(Dial{To: outside})
		p.redirect(p.request("INVITE"), "<sip:1@"+other.addr+">")
		if !secure {
			other.reply(other.request("INVITE"), 401, "", challenge("WWW-Authenticate", "server", "s1"))
		}
		c.expect(leg, Ended, "refused")
	}
}

func TestAForwardedDeskPhoneIsNotFollowed(t *testing.T) {
	c, gateway := startWithGateway(t)
	phone := c.peer()
	leg := c.dial(Dial{To: "sip:1@" + phone.addr})
	phone.redirect(phone.request("INVITE"), "<sip:"+outside+"@"+gateway.addr+">")
	c.expect(leg, Ended, "refused")
	gateway.never("INVITE")
}
