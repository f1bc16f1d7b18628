package trunk

import (
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"net/netip"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"golang.org/x/net/dns/dnsmessage"
)

const domain = "carrier.test"

// nameServer is DNS on loopback. Every name under the domain has the loopback address.
type nameServer struct {
	conn   *net.UDPConn
	broken atomic.Bool
}

// serveDNS lists servers for each service such as "_sip._udp", in order of priority.
func serveDNS(t *testing.T, services map[string][]string) *nameServer {
	s := &nameServer{conn: bindUDP(t, loopback)}
	go func() {
		for buffer := make([]byte, 1500); ; {
			n, from, err := s.conn.ReadFromUDPAddrPort(buffer)
			var m dnsmessage.Message
			if err != nil || m.Unpack(buffer[:n]) != nil {
				return
			}
			m.Response, m.Authoritative, m.Additionals = true, true, nil
			question := m.Questions[0]
			header := dnsmessage.ResourceHeader{Name: question.Name, Class: question.Class}
			service, ours := strings.CutSuffix(question.Name.String(), domain+".")
			switch {
			case s.broken.Load():
				m.RCode = dnsmessage.RCodeServerFailure
			case !ours:
				m.RCode = dnsmessage.RCodeNameError
			case question.Type == dnsmessage.TypeA:
				m.Answers = []dnsmessage.Resource{{Header: header, Body: &dnsmessage.AResource{A: loopback.As4()}}}
			case question.Type == dnsmessage.TypeSRV:
				for rank, server := range services[strings.TrimSuffix(service, ".")] { // the last comes first in the answer
					m.Answers = append([]dnsmessage.Resource{{Header: header, Body: &dnsmessage.SRVResource{
						Priority: uint16(rank), Port: netip.MustParseAddrPort(server).Port(), Target: dnsmessage.MustNewName(fmt.Sprintf("sbc%d.%s.", rank, domain)),
					}}}, m.Answers...)
				}
			}
			_, _ = s.conn.WriteToUDPAddrPort(must(m.Pack()), from)
		}
	}()
	return s
}

func (s *nameServer) install(o *Options) {
	o.Outbound = domain
	o.resolver = &net.Resolver{PreferGo: true, Dial: func(ctx context.Context, _, _ string) (net.Conn, error) {
		return (&net.Dialer{}).DialContext(ctx, "udp", s.conn.LocalAddr().String())
	}}
}

// impatient leaves a silent server after 0.8 s.
func impatient(o *Options) { o.timers.T1 = 100 * time.Millisecond }

func slowPings(o *Options) { o.timers.ping, o.timers.pingWait = time.Minute, time.Minute }

func twoServers(t *testing.T) (first, second *peer, dns *nameServer) {
	first, second = newPeer(t, loopback), newPeer(t, loopback)
	return first, second, serveDNS(t, map[string][]string{"_sip._udp": {first.addr, second.addr}})
}

func TestACallFailsOverOn503AndTheNextGoesStraightToTheSpare(t *testing.T) {
	first, second, dns := twoServers(t)
	c := start(t, kindSIP, patient, dns.install)
	leg := c.dial(Dial{To: outside})
	first.reply(first.request("INVITE"), 503, "")
	invite := second.request("INVITE")
	same(t, "the request", invite.first, "INVITE sip:"+outside+"@"+domain+" SIP/2.0")
	second.reply(invite, 200, second.audio.sdp())
	c.expect(leg, Connected, "")
	c.bothWays(leg, second.audio, invite)

	dns.broken.Store(true) // and the last answer serves
	leg = c.dial(Dial{To: "8025550198"})
	invite = second.inbox.take(t, "the next call", func(m message) bool { return strings.HasPrefix(m.first, "INVITE sip:8025550198") })
	second.reply(invite, 486, "")
	c.expect(leg, Ended, "busy") // which is the callee's word, so no other server is asked
}

func TestASilentServerIsLeftAndToldSoIfItWakes(t *testing.T) {
	first, second, dns := twoServers(t)
	c := start(t, kindSIP, impatient, dns.install)
	leg := c.dial(Dial{To: outside})
	late, invite := first.request("INVITE"), second.request("INVITE")
	second.reply(invite, 180, "")
	c.expect(leg, Ringing, "")
	first.reply(late, 180, "")
	same(t, "the CANCEL's Via", first.request("CANCEL").get("Via"), late.get("Via"))
	first.reply(late, 200, first.audio.sdp())
	first.request("BYE")
	second.reply(invite, 200, second.audio.sdp())
	c.expect(leg, Connected, "")
	c.bothWays(leg, second.audio, invite)
}

func TestASlowServerThatRespondsFirstKeepsTheCall(t *testing.T) {
	first, second, dns := twoServers(t)
	c := start(t, kindSIP, impatient, dns.install)
	leg := c.dial(Dial{To: outside})
	invite, spare := first.request("INVITE"), second.request("INVITE")
	first.reply(invite, 180, "")
	c.expect(leg, Ringing, "")
	second.reply(spare, 482, "")
	second.request("ACK")
	first.reply(invite, 200, first.audio.sdp())
	c.expect(leg, Connected, "")
	leg.HangUp()
	first.request("BYE")
}

func TestFailoverOutlivesARestart(t *testing.T) {
	var kept keepsake
	first, second, dns := twoServers(t)
	c := start(t, kindSIP, patient, dns.install, kept.install)
	c.dial(Dial{To: outside})
	invite := first.request("INVITE")
	c, leg := kept.restart(c, kindSIP, Fate{}, patient, dns.install)
	first.request("INVITE")
	first.reply(invite, 503, "")
	second.reply(second.request("INVITE"), 200, second.audio.sdp())
	c.expect(leg, Connected, "")
}

func TestADomainWithOnlyTCPServersOfWhichOneIsDown(t *testing.T) {
	up, down := must(net.Listen("tcp", "127.0.0.1:0")), must(net.Listen("tcp", "127.0.0.1:0"))
	defer up.Close()
	c := start(t, kindSIP, serveDNS(t, map[string][]string{"_sip._tcp": {down.Addr().String(), up.Addr().String()}}).install)
	_ = down.Close()
	leg := c.dial(Dial{To: outside})
	p := c.peer().over("TCP", must(up.Accept()))
	invite := p.request("INVITE")
	contains(t, invite.get("Via"), "SIP/2.0/TCP")
	p.reply(invite, 200, p.audio.sdp())
	c.expect(leg, Connected, "")
}

func TestACertificateMustBeForTheDomainNotForItsServer(t *testing.T) {
	config, asked := selfSigned(t), &record[string]{}
	server := config.Clone()
	server.GetConfigForClient = func(hello *tls.ClientHelloInfo) (*tls.Config, error) {
		asked.add(hello.ServerName)
		return config, nil
	}
	listener := must(tls.Listen("tcp", "127.0.0.1:0", server))
	defer listener.Close()
	c := start(t, kindSIP, serveDNS(t, map[string][]string{"_sips._tcp": {listener.Addr().String()}}).install, func(o *Options) {
		o.TLS, o.Outbound = config, domain+";transport=tls"
	})
	leg := c.dial(Dial{To: outside})
	c.peer().over(wire.TLS, must(listener.Accept()))
	c.expect(leg, Ended, "cannot be reached") // though it is good for the server's address
	same(t, "the name asked for", next(t, asked), domain)
}

func TestANameWithAPortOrWithNoAddress(t *testing.T) {
	first, second, dns := twoServers(t)
	c := start(t, kindSIP, dns.install)
	c.dial(Dial{To: fmt.Sprintf("sip:1@%s:%d", domain, netip.MustParseAddrPort(second.addr).Port())})
	second.request("INVITE")
	same(t, "what the SRV record's first server got", len(first.inbox.all()), 0)
	c.expect(c.dial(Dial{To: "sip:1@nowhere.test"}), Ended, "cannot be reached")
}

func TestRegistrationFailsOver(t *testing.T) {
	first, second, dns := twoServers(t)
	start(t, kindSIP, dns.install, withPassword, slowPings, func(o *Options) { o.Groups[0].Gateway, o.Groups[0].Register = "sip:"+domain, true })
	first.reply(first.request("REGISTER"), 503, "")
	register := second.request("REGISTER")
	second.reply(register, 401, "", challenge("WWW-Authenticate", domain, "n1"))
	second.requestAfter(register, "REGISTER").proves(t, "Authorization", domain, "n1")
}
