//go:build linux

package cluster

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
	"unicode"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// gateway writes SIP by hand, so that it can retry as no well-behaved user agent of ours would.
type gateway struct {
	*net.UDPConn
	t *testing.T
}

func newGateway(t *testing.T, near netip.AddrPort) gateway {
	route, err := net.DialUDP("udp", nil, net.UDPAddrFromAddrPort(near))
	rig.Must(t, err)
	defer route.Close()
	socket, err := net.ListenUDP("udp", &net.UDPAddr{IP: route.LocalAddr().(*net.UDPAddr).IP})
	rig.Must(t, err)
	t.Cleanup(func() { _ = socket.Close() })
	return gateway{socket, t}
}

// send makes the Call-ID of the number and any digits that end the branch.
func (g gateway) send(to netip.AddrPort, method, from, branch string) {
	g.t.Helper()
	host := g.LocalAddr().(*net.UDPAddr).IP
	offer := fmt.Sprintf("v=0\r\no=- 1 1 IN IP4 %s\r\ns=-\r\nc=IN IP4 %[1]s\r\nt=0 0\r\nm=audio 9 RTP/AVP 0\r\n", host)
	text := fmt.Sprintf("%s sip:911@%s SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK%s\r\nFrom: <sip:%s@%[3]s>;tag=1\r\nTo: <sip:911@psap.invalid>\r\n"+
		"Call-ID: %[8]s\r\nCSeq: 1 %[1]s\r\nContact: <sip:%[3]s>\r\nContent-Type: application/sdp\r\nContent-Length: %[6]d\r\n\r\n%[7]s",
		method, to, g.LocalAddr(), branch, from, len(offer), offer, from+strings.TrimLeftFunc(branch, unicode.IsLetter))
	_, err := g.WriteToUDPAddrPort([]byte(text), to)
	rig.Must(g.t, err)
}

// request repeats a request until it has the wanted response, and gives that.
func (g gateway) request(to netip.AddrPort, method, from, branch string, status int) (response string) {
	g.t.Helper()
	testkit.Eventually(g.t, fmt.Sprint(status, " to ", method), func() bool {
		g.send(to, method, from, branch)
		rig.Must(g.t, g.SetReadDeadline(time.Now().Add(500*time.Millisecond)))
		buffer := make([]byte, 4096)
		n, _ := g.Read(buffer) // without a response it is sent again
		response = string(buffer[:n])
		return strings.HasPrefix(response, fmt.Sprint("SIP/2.0 ", status)) && strings.Contains(response, branch)
	})
	return response
}

func TestTheStandbySteersAndARetriedCallRingsOnce(t *testing.T) {
	c := start(t)
	seat, g := c.Seat("taker1", 1), newGateway(t, c.East.SIP)
	g.request(c.East.SIP, "OPTIONS", "ping", "ping", 200)
	for _, method := range []string{"OPTIONS", "INVITE"} {
		if response := g.request(c.West.SIP, method, dana, "steered"+method, 302); !strings.Contains(response, "<sip:911@"+c.East.SIP.String()) {
			t.Errorf("%s was steered with:\n%s", method, response)
		}
	}
	g.request(c.East.SIP, "INVITE", dana, "first", 183)
	g.request(c.East.SIP, "INVITE", lee, "same", 183)
	g.request(c.East.SIP, "INVITE", ari, "call1", 183)

	c.East.Signal(syscall.SIGSTOP)
	c.Use(c.AwaitActive(c.West), seat)
	g.request(c.West.SIP, "INVITE", dana, "second", 183)
	g.request(c.West.SIP, "INVITE", lee, "same", 183)
	g.request(c.West.SIP, "INVITE", ari, "call2", 183)
	g.send(c.East.SIP, "INVITE", sam, "frozen")
	g.request(c.West.SIP, "INVITE", sam, "thawed", 183)
	c.East.Signal(syscall.SIGCONT)
	c.AwaitWhole()
	if live := seat.Calls(); len(live) != 4 {
		t.Fatalf("four callers ring as %+v", live)
	}
	for number, branch := range map[string]string{dana: "second", lee: "same", sam: "thawed", ari: "call2"} {
		g.request(c.West.SIP, "CANCEL", number, branch, 487)
	}
	accountFor(t, c, dana, lee, sam, ari)
}

func TestBaresipAndACallOnTCPFollowATakeover(t *testing.T) {
	baresip := testkit.Program(t, "baresip", "baresip-core")
	c := start(t)
	first, second, folder := c.Seat("taker1", 1), c.Seat("taker2", 2), t.TempDir()
	host := newGateway(t, c.SIP).LocalAddr().(*net.UDPAddr).IP.String()
	for name, text := range map[string]string{
		// It plays back what it hears.
		"config": "sip_listen " + host + ":0\nnet_interface " + host + "\nmodule_path /usr/lib/baresip/modules\nmodule g711.so\nmodule aubridge.so\n" +
			"audio_player aubridge,echo\naudio_source aubridge,echo\naudio_alert aubridge,nowhere\nmodule_app account.so\nmodule_app menu.so\n",
		"accounts": "<sip:" + dana + "@" + host + ">;regint=0\n",
	} {
		rig.Must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	softphone := rig.Spawn(t, exec.Command(baresip, "-f", folder, "-e", "/dial sip:911@"+c.SIP.String()))
	call, desk := first.Answer(dana), c.Dialed("1")
	onTCP := c.Place(sim.CallSpec{From: lee, TCP: true})
	second.Answer(lee)
	ears := []*rig.Silence{desk.ListenFor(desk.Hertz), onTCP.ListenFor(c.Dialed("2").Hertz)}

	c.East.Kill()
	c.Use(c.AwaitActive(c.West), first)
	within(t, gapTarget, "kill of east", ears...)
	onTCP.HangUp()
	rig.Must(t, softphone.Process.Signal(os.Interrupt))
	if ended := first.Until("the end", call, rig.InState("ended")); !strings.Contains(ended.EndReason, "hung up") {
		t.Errorf("it ended because %q", ended.EndReason)
	}
	c.East.Start()
	accountFor(t, c, dana, lee)
}
