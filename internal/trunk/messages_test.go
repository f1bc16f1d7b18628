package trunk

import (
	"bufio"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/trunk/content"
)

// texting is a center that takes whole messages.
type texting struct {
	*center
	messages record[Message]
	pages    record[Page]
}

func startTexting(t *testing.T, edits ...func(*Options)) *texting {
	c := &texting{}
	c.center = start(t, kindSIP, append([]func(*Options){func(o *Options) {
		o.Texts = &Texts{
			Domain: "psap.example", Listen: "127.0.0.1:0", MaxSessions: 9,
			Received: func(_ *Leg, m Message) Verdict { c.messages.add(m); return Verdict{Status: 200} },
			Paged:    func(p Page) Verdict { c.pages.add(p); return Verdict{Status: 200} },
		}
	}}, edits...)...)
	return c
}

func (c *texting) read(text string) Message {
	c.t.Helper()
	return c.messages.take(c.t, text, func(m Message) bool { return m.Text == text })
}

func (c *texting) page() Page {
	c.t.Helper()
	return c.pages.take(c.t, "a page", func(Page) bool { return true })
}

func (c *texting) words(text string) Outgoing {
	return Outgoing{ID: rand.Text(), ContentType: content.UTF8, Body: []byte(text), Done: func(fault string) { c.notices.add("done:" + fault) }}
}

func chatSDP(proto, path string, attributes ...string) string {
	lines := []string{"v=0", "o=- 1 1 IN IP4 127.0.0.1", "s=-", "c=IN IP4 127.0.0.1", "t=0 0", "m=message 7654 " + proto + " *", "a=path:" + path,
		"a=accept-types:message/cpim text/plain application/im-iscomposing+xml"}
	return strings.Join(append(lines, attributes...), "\r\n") + "\r\n"
}

// chat answers an INVITE for a session of messages, and gives our path.
func (c *texting) chat(offered string) (k *call, leg *Leg, path string) {
	c.t.Helper()
	k = c.peer().newCall(number)
	k.send("INVITE", offered)
	offer := c.offer()
	same(c.t, "the medium and the fault", fmt.Sprint(offer.Medium, offer.Fault), string(calls.TextCall))
	offer.leg.Answer()
	answer := k.response("INVITE", 200)
	k.ack(answer, "")
	return k, offer.leg, regexp.MustCompile(`a=path:(\S+)`).FindStringSubmatch(answer.body)[1]
}

func hostOf(path string) string { return strings.Split(path, "/")[2] }

// link is the far end of an MSRP connection. It answers each request with 200.
type link struct {
	t        *testing.T
	conn     net.Conn
	to, from string
	frames   record[string]
}

func newLink(t *testing.T, conn net.Conn, to, from string) *link {
	l := &link{t: t, conn: conn, to: to, from: from}
	t.Cleanup(func() { _ = conn.Close() })
	go func() {
		for reader, frame := bufio.NewReader(conn), ""; ; {
			line, err := reader.ReadString('\n')
			if frame += line; err != nil {
				return
			}
			if !strings.HasPrefix(line, "-------") {
				continue
			}
			if words := strings.Fields(frame); words[2] == "SEND" && !strings.Contains(frame, "Failure-Report: no") {
				_, _ = fmt.Fprintf(conn, "MSRP %s 200 OK\r\nTo-Path: %s\r\nFrom-Path: %s\r\n-------%[1]s$\r\n", words[1], strings.Fields(to)[0], from)
			}
			l.frames.add(frame)
			frame = ""
		}
	}()
	return l
}

func (l *link) send(id, span, contentType, body string, flag byte) {
	name := rand.Text()
	must(fmt.Fprintf(l.conn, "MSRP %s SEND\r\nTo-Path: %s\r\nFrom-Path: %s\r\nMessage-ID: %s\r\nByte-Range: %s\r\nContent-Type: %s\r\n\r\n%s\r\n-------%[1]s%[8]c\r\n",
		name, l.to, l.from, id, span, contentType, body, flag))
	l.got("MSRP " + name + " 200")
}

func (l *link) say(id, text string) {
	l.send(id, fmt.Sprintf("1-%d/%[1]d", len(text)), "text/plain", text, '$')
}

func (l *link) got(text string) string {
	l.t.Helper()
	return l.frames.take(l.t, text, func(frame string) bool { return strings.Contains(frame, text) })
}

func listenTCP(t *testing.T, host string) net.Listener {
	listener := must(net.Listen("tcp", host+":0"))
	_ = listener.(*net.TCPListener).SetDeadline(time.Now().Add(time.Minute))
	t.Cleanup(func() { _ = listener.Close() })
	return listener
}

func TestAChatInEitherRoleOverTCPAndTLS(t *testing.T) {
	t.Parallel()
	file := testkit.WriteCertificate(t, t.TempDir(), time.Now().Add(time.Hour))
	security := &tls.Config{Certificates: []tls.Certificate{must(tls.LoadX509KeyPair(file, file))}, RootCAs: x509.NewCertPool(), ServerName: "127.0.0.1"}
	security.RootCAs.AppendCertsFromPEM(must(os.ReadFile(file)))
	c := startTexting(t, func(o *Options) { o.Texts.TLSListen, o.Texts.TLS = "127.0.0.1:0", security })
	for scheme, proto := range map[string]string{"msrp": "TCP/MSRP", "msrps": "TCP/TLS/MSRP"} {
		for _, setup := range []string{"active", "passive"} {
			listener := listenTCP(t, "127.0.0.1")
			theirs := fmt.Sprintf("%s://%s/theirs;tcp", scheme, listener.Addr())
			k, leg, ours := c.chat(chatSDP(proto, theirs, "a=setup:"+setup, "a=chatroom:nickname"))
			contains(t, ours, scheme+"://")
			var conn net.Conn
			secure := tls.Server
			if setup == "active" {
				conn, secure = must(net.Dial("tcp", hostOf(ours))), tls.Client
			} else {
				conn = must(listener.Accept())
			}
			if scheme == "msrps" {
				conn = secure(conn, security)
			}
			l := newLink(t, conn, ours, theirs)
			l.say("m1", "ayuda")
			l.say("m1", "ayuda")
			l.say("m1", "the same id")
			if first := c.read("ayuda"); c.read("ayuda").ID != first.ID || c.read("the same id").ID == first.ID {
				t.Error("a repeat must have its message's id, and another message must not")
			}
			c.expect(leg, LinkUp, "")
			l.got(`Use-Nickname: "9-1-1"`)
			leg.SendTyping(true)
			l.got("<state>active</state>")
			leg.SendMessage(c.words("¿Dónde?"))
			leg.HangUp()
			contains(t, l.got("¿Dónde?"), "Content-Type: message/cpim\r\n\r\nFrom: <sip:911@", "To: <sip:"+number)
			k.reply(k.request("BYE"), 200, "")
			c.notice("done:")
		}
	}
}

func TestAPathToAnUnlistedHostIsNotFollowedAndTheCallIsKept(t *testing.T) {
	t.Parallel()
	c, stranger := startTexting(t, func(o *Options) { o.timers.T1 = 20 * time.Millisecond }), listenTCP(t, "127.0.0.9")
	k, leg, ours := c.chat(chatSDP("TCP/MSRP", fmt.Sprintf("msrp://%s/theirs;tcp", stranger.Addr()), "a=setup:passive"))
	c.expect(leg, LinkDown, "")

	// A new offer and answer bring the session up, here with a name that stands for the c= line's address.
	listener := listenTCP(t, "127.0.0.1")
	theirs := fmt.Sprintf("msrp://tcc.example:%d/new;tcp", listener.Addr().(*net.TCPAddr).Port)
	testkit.Eventually(t, "the link", func() bool {
		if slices.ContainsFunc(k.inbox.all(), func(m message) bool { return strings.HasPrefix(m.first, "INVITE ") }) {
			again := k.request("INVITE")
			contains(t, again.body, "a=path:"+ours, "a=setup:actpass")
			k.reply(again, 200, chatSDP("TCP/MSRP", theirs, "a=setup:passive"))
		}
		return len(c.changes.all()) > 0
	})
	newLink(t, must(listener.Accept()), ours, theirs).say("m1", "help")
	c.read("help")
	c.stillUp()
	_ = stranger.(*net.TCPListener).SetDeadline(time.Now().Add(10 * time.Millisecond))
	if _, err := stranger.Accept(); err == nil {
		t.Error("the center connected to a host that is no peer")
	}
}

func TestAChatTakesNoSoundAndRespectsItsPeersLimit(t *testing.T) {
	t.Parallel()
	c := startTexting(t)
	offered := chatSDP("TCP/MSRP", "msrp://127.0.0.1:9/theirs;tcp", "a=max-size:200")
	k, leg, _ := c.chat(offered)
	contains(t, k.ask("INVITE", 200, offered+"m=audio 4000 RTP/AVP 0\r\n").body, "m=audio 0 ")
	k.send("INVITE", k.audio.sdp())
	k.response("INVITE", 488)
	leg.SendMessage(c.words(strings.Repeat("x", 200)))
	c.notices.take(t, "the failure", func(got string) bool { return strings.Contains(got, "too long for the network") })
}

func TestMessagesInsideAVoiceCall(t *testing.T) {
	t.Parallel()
	c := startTexting(t)
	k, leg := c.talk(c.peer())
	k.ask("MESSAGE", 200, "I cannot talk", "Content-Type: text/plain")
	c.read("I cannot talk")
	leg.SendMessage(c.words("Text me"))
	reply := k.request("MESSAGE")
	same(t, "the reply", reply.body+" in "+reply.get("Call-ID"), "Text me in "+k.id)
	k.reply(reply, 403, "")
	c.notice("done:the network refused it (403)")

	added := k.ask("INVITE", 200, k.audio.sdp()+"m=message 9 TCP/MSRP *\r\na=path:msrp://127.0.0.1:9/theirs;tcp\r\n")
	ours := regexp.MustCompile(`(?s)m=audio [1-9].*a=path:(\S+)`).FindStringSubmatch(added.body)[1]
	newLink(t, must(net.Dial("tcp", hostOf(ours))), ours, "msrp://127.0.0.1:9/theirs;tcp").say("m1", "by MSRP")
	c.read("by MSRP")
}

func TestPagesAreToldApartBySenderAndAnsweredThroughTheirPeer(t *testing.T) {
	t.Parallel()
	c := startTexting(t)
	p := c.peer()
	send := func(from string, headers ...string) Page {
		k := p.newCall(from)
		k.local, k.remote = "<sip:"+from+"@tcc.example>;tag=1", "<urn:service:sos>"
		same(t, "the 200's Contact", k.ask("MESSAGE", 200, "help", append(headers, "Content-Type: text/plain")...).get("Contact"), "")
		return c.page()
	}
	page := send("+1" + number)
	same(t, "the sender", page.Sender, send(number).Sender)
	senders := map[string]bool{page.Sender: true}
	for _, from := range []string{"anonymous", "anonymous", "ann", "bo"} {
		senders[send(from).Sender], senders[send(from, "P-Asserted-Identity: <tel:+18025550100>").Sender] = true, true
	}
	same(t, "the count of senders", len(senders), 8) // two who hide behind one asserted number are one

	pager := c.Pager()
	pager.Send(page.Route, c.words("first"))
	pager.Send(page.Route, c.words(strings.Repeat("long ", 300))) // TCP is tried first, and this peer has none
	first := p.request("MESSAGE")
	contains(t, first.first+first.get("From")+first.body, "sip:+1"+number+"@tcc.example", "<sip:911@psap.example>", "first")
	p.reply(first, 202, "")
	p.reply(p.inbox.take(t, "the long one", func(m message) bool { return strings.HasPrefix(m.body, "long") }), 200, "")
	c.notice("done:")
	c.notice("done:")

	stranger := newPeer(t, netip.MustParseAddr("127.0.0.9"))
	stranger.server = c.Addr()
	stranger.newCall(number).ask("MESSAGE", 403, "help", "Content-Type: text/plain")
}

func TestWithoutTheOptionNoTextIsTaken(t *testing.T) {
	t.Parallel()
	c := start(t, kindSIP)
	p := c.peer()
	p.newCall(number).ask("MESSAGE", 405, "help", "Content-Type: text/plain")
	p.newCall(number).send("INVITE", chatSDP("TCP/MSRP", "msrp://127.0.0.1:9/theirs;tcp"))
	same(t, "the fault", c.offer().Fault, "no usable audio offered")
}

// The relay answers each hop itself, and passes on only what it can parse.
const relayConfig = `#!KAMAILIO
children=1
tcp_children=1
auto_aliases=no
dns=no
rev_dns=no
tcp_accept_no_cl=yes
listen=tcp:%s
loadmodule "pv.so"
loadmodule "msrp.so"
request_route { exit; }
event_route[msrp:frame-in] {
	if (msrp_is_reply()) { exit; }
	if ($msrp(method) == "SEND") { msrp_reply("200", "OK"); }
	msrp_relay();
}
`

func TestKamailioRelaysOurMSRP(t *testing.T) {
	t.Parallel()
	program := testkit.Program(t, "kamailio", "kamailio")
	const host = "127.0.0.18" // an address of its own keeps other tests from taking the port before it starts
	probe, folder := listenTCP(t, host), t.TempDir()
	relay, config := probe.Addr().String(), filepath.Join(folder, "kamailio.cfg")
	_ = probe.Close()
	same(t, "the error", os.WriteFile(config, fmt.Appendf(nil, relayConfig, relay), 0o600), nil)
	run(t, program, "-DD", "-E", "-f", config, "-Y", folder, "-w", folder)
	testkit.Eventually(t, "Kamailio to start", func() bool {
		conn, err := net.Dial("tcp", relay)
		return err == nil && conn.Close() == nil
	})

	c := startTexting(t, func(o *Options) { o.Groups[0].Peers = append(o.Groups[0].Peers, netip.MustParsePrefix(host+"/32")) })
	listener, hop := listenTCP(t, "127.0.0.1"), "msrp://"+relay+"/relay;tcp "
	theirs := fmt.Sprintf("msrp://%s/theirs;tcp", listener.Addr())
	_, leg, ours := c.chat(chatSDP("TCP/MSRP", hop+theirs, "a=setup:passive"))
	l := newLink(t, must(listener.Accept()), hop+ours, theirs)
	leg.SendMessage(c.words(strings.Repeat("ñ", 1200) + " the end"))
	contains(t, l.got("Byte-Range: 1-2048/"), "From-Path: "+hop+ours, "Content-Type: message/cpim", "charset=UTF-8\r\n\r\nññ")
	l.got("ñ the end")
	c.notice("done:")

	picture := rand.Text() + strings.Repeat("\x00\xff\r\n-", 8000)
	whole := "From: Ann <sip:t@example.com>\r\nTo: <urn:service:sos>\r\n\r\nContent-Type: image/jpeg\r\n\r\n" + picture
	for at := 0; at < len(whole); at += 2048 {
		end, flag := min(at+2048, len(whole)), byte('+')
		if end == len(whole) {
			flag = '$'
		}
		l.send("picture", fmt.Sprintf("%d-%d/%d", at+1, end, len(whole)), "message/cpim", whole[at:end], flag)
	}
	got := c.read("")
	same(t, "the picture is whole", got.Name == "Ann" && string(got.Files[0].Data) == picture, true)
}
