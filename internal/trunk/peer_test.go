package trunk

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"io"
	"net"
	"net/netip"
	"net/textproto"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// message is SIP as text. The peer shares no code with what it tests.
type message struct {
	first  string
	header textproto.MIMEHeader
	body   string
	from   netip.AddrPort // over UDP
}

func readMessage(reader *bufio.Reader) (m message, err error) {
	text := textproto.NewReader(reader)
	for m.first == "" {
		if m.first, err = text.ReadLine(); err != nil {
			return m, err
		}
	}
	if m.header, err = text.ReadMIMEHeader(); err != nil {
		return m, err
	}
	length, _ := strconv.Atoi(m.get("Content-Length"))
	body := make([]byte, length)
	_, err = io.ReadFull(reader, body)
	m.body = string(body)
	return m, err
}

func (m message) get(name string) string { return m.header.Get(name) }

func (m message) contact() string { return strings.Trim(m.get("Contact"), "<>") }

func (m message) port(kind string) uint16 {
	port := regexp.MustCompile(`m=` + kind + ` (\d+)`).FindStringSubmatch(m.body)
	return uint16(must(strconv.Atoi(port[1])))
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Fatalf("%q is missing from %q", want, text)
		}
	}
}

// peer is a scripted gateway.
type peer struct {
	t         *testing.T
	transport string
	addr      string
	server    netip.AddrPort
	udp       *net.UDPConn
	conn      net.Conn
	inbox     record[message]
	audio     *rtpPeer
}

func bindUDP(t *testing.T, host netip.Addr) *net.UDPConn {
	conn := must(net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(host, 0))))
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

func newPeer(t *testing.T, host netip.Addr) *peer {
	p := &peer{t: t, transport: "UDP", udp: bindUDP(t, host), audio: newRTPPeer(t, host)}
	p.addr = p.udp.LocalAddr().String()
	go func() {
		buffer := make([]byte, 1<<16)
		for {
			n, from, err := p.udp.ReadFromUDPAddrPort(buffer)
			if err != nil {
				return
			}
			if m, err := readMessage(bufio.NewReader(strings.NewReader(string(buffer[:n])))); err == nil {
				m.from = from
				p.inbox.add(m)
			}
		}
	}()
	return p
}

func (c *center) peer() *peer {
	p := newPeer(c.t, loopback)
	p.server = c.Addr()
	return p
}

func (c *center) tcpPeer() *peer {
	return c.peer().over("TCP", must(net.Dial("tcp", c.Addr().String())))
}

func (p *peer) over(transport string, conn net.Conn) *peer {
	p.transport, p.conn = transport, conn
	p.t.Cleanup(func() { _ = conn.Close() })
	go func() {
		for reader := bufio.NewReader(conn); ; {
			m, err := readMessage(reader)
			if err != nil {
				return
			}
			p.inbox.add(m)
		}
	}()
	return p
}

func (p *peer) write(text string) {
	if p.conn != nil {
		must(io.WriteString(p.conn, text))
	} else {
		must(p.udp.WriteToUDPAddrPort([]byte(text), p.server))
	}
}

func compose(lines []string, body string) string {
	head := strings.Join(lines, "\r\n") + "\r\n"
	if body != "" && !strings.Contains(head, "Content-Type") {
		head += "Content-Type: application/sdp\r\n"
	}
	return fmt.Sprintf("%sContent-Length: %d\r\n\r\n%s", head, len(body), body)
}

// request waits for a request from the center.
func (p *peer) request(method string) message {
	p.t.Helper()
	return p.inbox.take(p.t, method, func(m message) bool { return strings.HasPrefix(m.first, method+" ") })
}

// requestAfter waits for one that is not a repeat of an earlier one.
func (p *peer) requestAfter(earlier message, method string) message {
	p.t.Helper()
	for {
		if m := p.request(method); m.seq() > earlier.seq() {
			return m
		}
	}
}

func (m message) seq() int { return must(strconv.Atoi(strings.Fields(m.get("CSeq"))[0])) }

// never fails if the center has sent something. An OPTIONS goes there and back first.
func (p *peer) never(prefix string) {
	p.t.Helper()
	ping := p.newCall("ping")
	ping.send("OPTIONS", "")
	ping.response("OPTIONS", 200)
	for _, m := range p.inbox.all() {
		if strings.HasPrefix(m.first+" "+m.get("CSeq"), prefix) {
			p.t.Fatalf("got %s", m.first)
		}
	}
}

func (p *peer) reply(request message, status int, body string, headers ...string) {
	lines := []string{fmt.Sprintf("SIP/2.0 %d Whatever", status), "Contact: <sip:peer@" + p.addr + ">"}
	for _, name := range []string{"Via", "Record-Route", "From", "To", "Call-ID", "CSeq"} {
		for _, value := range request.header.Values(name) {
			if name == "To" && !strings.Contains(value, "tag=") {
				value += ";tag=peer"
			}
			lines = append(lines, name+": "+value)
		}
	}
	if request.from.IsValid() {
		p.server = request.from
	}
	p.write(compose(append(lines, headers...), body))
}

// call is the peer's side of a dialog.
type call struct {
	*peer
	id, local, remote, target string
	seq                       int
	branch                    string
	routes                    []string
	ear                       loudness // what an in-band line hears
}

func (p *peer) newCall(from string) *call {
	target := "sip:911@" + p.server.String()
	return &call{peer: p, id: rand.Text(), local: "<sip:" + from + "@" + p.addr + ">;tag=peer", remote: "<" + target + ">", target: target}
}

func (p *peer) call(from string, headers ...string) *call {
	k := p.newCall(from)
	k.send("INVITE", p.audio.sdp(), headers...)
	return k
}

// answered is the dialog that the peer joins by answering the center's INVITE.
func (p *peer) answered(invite message) *call {
	return &call{peer: p, id: invite.get("Call-ID"), local: invite.get("To") + ";tag=peer", remote: invite.get("From"), target: invite.contact()}
}

func (k *call) text(method, body string, headers ...string) string {
	if method != "ACK" && method != "CANCEL" {
		k.seq++
	}
	if method != "CANCEL" {
		k.branch = rand.Text()
	}
	lines := []string{
		method + " " + k.target + " SIP/2.0",
		fmt.Sprintf("Via: SIP/2.0/%s %s;branch=z9hG4bK%s", k.transport, k.addr, k.branch),
		"Max-Forwards: 70", "From: " + k.local, "To: " + k.remote, "Call-ID: " + k.id,
		fmt.Sprintf("CSeq: %d %s", k.seq, method), "Contact: <sip:peer@" + k.addr + ">",
	}
	return compose(append(append(lines, k.routes...), headers...), body)
}

func (k *call) send(method, body string, headers ...string) {
	k.write(k.text(method, body, headers...))
}

func (k *call) responseTo(seq int, method string, status int) message {
	k.t.Helper()
	return k.inbox.take(k.t, fmt.Sprintf("%d to %s", status, method), func(m message) bool {
		return strings.HasPrefix(m.first, fmt.Sprintf("SIP/2.0 %d ", status)) &&
			m.get("Call-ID") == k.id && m.get("CSeq") == fmt.Sprintf("%d %s", seq, method)
	})
}

// response waits for a response to the latest request.
func (k *call) response(method string, status int) message {
	k.t.Helper()
	return k.responseTo(k.seq, method, status)
}

// ask sends a request and waits for its response.
func (k *call) ask(method string, status int, body string, headers ...string) message {
	k.t.Helper()
	k.send(method, body, headers...)
	response := k.response(method, status)
	if method == "INVITE" && status == 200 && body != "" {
		k.ack(response, "")
	}
	return response
}

func (k *call) join(response message) {
	k.remote, k.target, k.routes = response.get("To"), response.contact(), nil
	for _, route := range response.header.Values("Record-Route") {
		k.routes = append([]string{"Route: " + route}, k.routes...)
	}
}

func (k *call) ack(response message, body string) {
	k.join(response)
	latest := k.seq
	k.seq = response.seq()
	k.send("ACK", body)
	k.seq = latest
}
