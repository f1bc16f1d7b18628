package trunk

import (
	"fmt"
	"net"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestOptionsBothWays(t *testing.T) {
	t.Parallel()
	p := newPeer(t, loopback)
	c := start(t, kindSIP, func(o *Options) {
		o.Groups[0].Gateway, o.timers.ping, o.timers.pingWait = "sip:"+p.addr, time.Millisecond, 200*time.Millisecond
	})
	p.server = c.Addr()
	contains(t, p.newCall("ping").ask("OPTIONS", 200, "").get("Allow"), "INVITE")

	c.notice("911 out of service")
	c.talk(p) // a call from it is taken all the same
	testkit.Eventually(t, "the gateway to be back", func() bool {
		p.reply(p.request("OPTIONS"), 404, "")
		return len(c.notices.all()) > 0
	})
	c.notice("911 in service")
}

func TestRegistrationIsRenewedAndItsLossReported(t *testing.T) {
	t.Parallel()
	p := newPeer(t, loopback)
	c := start(t, kindSIP, func(o *Options) {
		g := &o.Groups[0]
		g.Gateway, g.Register, g.Username, o.timers.pingWait = "sip:"+p.addr, true, "psap1", time.Minute
		o.timers.ping = time.Second
	})
	first := p.request("REGISTER")
	p.reply(first, 423, "", "Min-Expires: 3600")
	longer := p.requestAfter(first, "REGISTER")
	same(t, "Expires", longer.get("Expires"), "3600")
	p.reply(longer, 200, "", "Contact: "+longer.get("Contact")+";expires=1", "Expires: 3600")
	for last, refusals := longer, 0; refusals < 2; refusals++ {
		last = p.requestAfter(last, "REGISTER")
		same(t, "the Call-ID", last.get("Call-ID"), first.get("Call-ID"))
		p.reply(last, 403, "")
	}
	c.notice("911 out of service")
}

// The proxy record-routes, keeps registrations, and challenges REGISTER and all that the center sends.
const kamailioConfig = `#!KAMAILIO
children=1
disable_tcp=yes
auto_aliases=no
dns=no
rev_dns=no
listen=udp:%s
loadmodule "tm.so"
loadmodule "sl.so"
loadmodule "pv.so"
loadmodule "rr.so"
loadmodule "textops.so"
loadmodule "siputils.so"
loadmodule "usrloc.so"
loadmodule "registrar.so"
loadmodule "auth.so"
request_route {
	if (is_method("OPTIONS") && !has_totag()) { sl_send_reply("200", "OK"); exit; }
	if (is_method("CANCEL")) { t_relay(); exit; }
	if (is_method("ACK")) { if (loose_route()) { t_relay(); } else { t_check_trans(); } exit; }
	if ($sp != %d) {
		if (!pv_auth_check("example.com", "secret", "0", "0")) { auth_challenge("example.com", "1"); exit; }
		consume_credentials();
	}
	if (is_method("REGISTER")) { save("location"); exit; }
	append_hf("X-Proxy: kamailio\r\n");
	if (has_totag()) {
		if (!loose_route()) { sl_send_reply("404", "No Route"); exit; }
	} else {
		record_route();
		if ($sp != %[2]d) { $du = "sip:%s"; } else if (!lookup("location")) { sl_send_reply("404", "Not Registered"); exit; }
	}
	t_relay();
}
`

// run keeps an outside program running until the test ends.
func run(t *testing.T, program string, arguments ...string) {
	command := exec.Command(program, arguments...)
	command.Stdout, command.Stderr = t.Output(), t.Output()
	same(t, "the error", command.Start(), nil)
	t.Cleanup(func() {
		_ = command.Process.Signal(syscall.SIGTERM)
		_ = command.Wait()
	})
}

// startKamailio puts a real proxy in front of a peer.
func startKamailio(t *testing.T, p *peer) netip.AddrPort {
	program := testkit.Program(t, "kamailio", "kamailio")
	// An address of its own keeps other tests from taking the port between here and its start.
	probe := bindUDP(t, netip.MustParseAddr("127.0.0.8"))
	proxy := probe.LocalAddr().(*net.UDPAddr).AddrPort()
	_ = probe.Close()
	folder := t.TempDir()
	config := filepath.Join(folder, "kamailio.cfg")
	text := fmt.Appendf(nil, kamailioConfig, proxy, netip.MustParseAddrPort(p.addr).Port(), p.addr)
	same(t, "the error", os.WriteFile(config, text, 0o600), nil)
	run(t, program, "-DD", "-E", "-f", config, "-Y", folder, "-w", folder)
	p.server = proxy
	testkit.Eventually(t, "Kamailio to start", func() bool {
		p.newCall("ping").send("OPTIONS", "")
		return len(p.inbox.all()) > 0
	})
	return proxy
}

func TestRegistrationDigestAndRecordRouteThroughKamailio(t *testing.T) {
	t.Parallel()
	p := newPeer(t, loopback)
	proxy := startKamailio(t, p)
	account := func(password string) func(*Options) {
		return func(o *Options) {
			o.Outbound, o.timers.ping = proxy.String(), 50*time.Millisecond
			o.Groups = []Group{{
				Name: "carrier", Kind: kindSIP, Peers: []netip.Prefix{netip.PrefixFrom(proxy.Addr(), 32)},
				Gateway: "sip:" + proxy.String(), Register: true, Username: "911", Password: password,
			}}
		}
	}
	wrong := start(t, kindSIP, account("guess"))
	wrong.notice("carrier out of service")
	wrong.expect(wrong.dial(Dial{To: "8025550199"}), Ended, "refused")

	c := start(t, kindSIP, account("secret"))
	var k *call
	testkit.Eventually(t, "the registration", func() bool {
		k = p.call(number)
		return p.inbox.take(t, "183 or 404", func(m message) bool {
			return m.get("Call-ID") == k.id && !strings.HasPrefix(m.first, "SIP/2.0 100")
		}).body != ""
	})
	leg := c.answer(k, c.offer().leg)
	c.bothWays(leg, p.audio, k.ask("INVITE", 200, p.audio.sdp()))
	leg.HangUp()
	bye := p.request("BYE")
	same(t, "the incoming call's BYE came by", bye.get("X-Proxy"), "kamailio")
	p.reply(bye, 200, "")

	leg = c.dial(Dial{To: "8025550199", From: number})
	p.reply(p.request("INVITE"), 200, p.audio.sdp())
	c.expect(leg, Connected, "")
	same(t, "the ACK came from", p.request("ACK").from, proxy)
	leg.Flash()
	same(t, "the outgoing call's INFO came by", p.request("INFO").get("X-Proxy"), "kamailio")
}
