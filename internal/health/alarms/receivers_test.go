package alarms

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gosnmp/gosnmp"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
)

var onBattery = Notice{"Millbrook", raised, "input ups", calls.Major, "On \"battery\"\n<0>1 forged", time.Date(2026, 3, 2, 9, 0, 0, 0, time.UTC)}

func sendTo(t *testing.T, cfg config.Alarms, notice Notice) error {
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	return Receivers(cfg)[0].send(ctx, notice)
}

func readDatagram(t *testing.T, socket net.PacketConn) ([]byte, net.Addr) {
	t.Helper()
	must(t, socket.SetReadDeadline(time.Now().Add(30*time.Second)))
	data := make([]byte, 2048)
	length, from, err := socket.ReadFrom(data)
	must(t, err)
	return data[:length], from
}

func TestWebhook(t *testing.T) {
	got := make(chan string, 1)
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/moved":
			http.Redirect(w, r, "/other", http.StatusFound)
		case "/broken":
			w.WriteHeader(http.StatusBadGateway)
		case "/secret":
			body, _ := io.ReadAll(r.Body)
			got <- r.Method + " " + r.Header.Get("Content-Type") + " " + string(body)
		}
	}))
	defer server.Close()
	send := func(path string) error {
		return sendTo(t, config.Alarms{Webhooks: []string{server.URL + path}}, onBattery)
	}
	must(t, send("/secret"))
	want := `POST application/json {"centre":"Millbrook","state":"raised","key":"input ups","severity":"major",` +
		`"text":"On \"battery\"\n\u003c0\u003e1 forged","at":"2026-03-02T09:00:00Z"}`
	if request := <-got; request != want {
		t.Errorf("got %s\nwant %s", request, want)
	}
	if send("/moved") == nil || send("/broken") == nil {
		t.Error("a notice that was not taken counts as sent")
	}
	server.Close()
	if err := send("/secret"); err == nil || strings.Contains(err.Error(), "secret") {
		t.Errorf("got %v, want an error without the address's path", err)
	}
}

func TestSyslogByUDP(t *testing.T) {
	socket := listenUDP(t)
	cfg := config.Alarms{Syslog: []string{"udp://" + socket.LocalAddr().String()}}
	lesser, over := onBattery, onBattery
	lesser.Severity, over.State = calls.Minor, cleared
	for priority, notice := range map[int]Notice{130: onBattery, 132: lesser, 133: over} {
		must(t, sendTo(t, cfg, notice))
		want := fmt.Sprintf(`^<%d>1 2026-03-02T09:00:00.000Z \S+ answerpoint - %s - \x{feff}centre="Millbrook" key="input ups" severity=%s text="On .*forged"$`,
			priority, notice.State, notice.Severity)
		if got, _ := readDatagram(t, socket); !regexp.MustCompile(want).Match(got) {
			t.Errorf("got %q, want %s", got, want)
		}
	}
	must(t, socket.Close())
	if sendTo(t, cfg, onBattery) == nil {
		t.Error("a closed port counts as sent to")
	}
}

func TestSyslogByTCPCountsOctets(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer listener.Close()
	must(t, sendTo(t, config.Alarms{Syslog: []string{"tcp://" + listener.Addr().String()}}, onBattery))
	conn, err := listener.Accept()
	must(t, err)
	defer conn.Close()
	stream := bufio.NewReader(conn)
	length, err := stream.ReadString(' ')
	must(t, err)
	message, err := io.ReadAll(stream)
	must(t, err)
	if length != fmt.Sprint(len(message), " ") || !strings.HasPrefix(string(message), "<130>1 ") {
		t.Errorf("got %q and %q", length, message)
	}
}

func TestSNMPTrapAndInform(t *testing.T) {
	socket := listenUDP(t)
	cfg := config.Default().Alarms
	cfg.SNMP, cfg.SNMPCommunity, cfg.SNMPOID = []string{socket.LocalAddr().String()}, "county", "1.3.6.1.3.7"
	receive := func(kind gosnmp.PDUType, trap string) (*gosnmp.SnmpPacket, net.Addr) {
		data, from := readDatagram(t, socket)
		packet, err := new(gosnmp.GoSNMP).UnmarshalTrap(data, false)
		must(t, err)
		var got []string
		for _, variable := range packet.Variables[1:] {
			got = append(got, fmt.Sprintf("%s=%s", variable.Name, variable.Value))
		}
		want := []string{
			".1.3.6.1.6.3.1.1.4.1.0=" + trap, ".1.3.6.1.3.7.1.1.0=input ups", ".1.3.6.1.3.7.1.2.0=major",
			".1.3.6.1.3.7.1.3.0=" + onBattery.Text, ".1.3.6.1.3.7.1.4.0=Millbrook", ".1.3.6.1.3.7.1.5.0=2026-03-02T09:00:00Z",
		}
		if packet.PDUType != kind || packet.Community != "county" || packet.Variables[0].Type != gosnmp.TimeTicks || !slices.Equal(got, want) {
			t.Errorf("got %v from %q with %q", packet.PDUType, packet.Community, got)
		}
		return packet, from
	}
	must(t, sendTo(t, cfg, onBattery))
	receive(gosnmp.SNMPv2Trap, ".1.3.6.1.3.7.0.1")

	over, sent := onBattery, make(chan error, 1)
	over.State, cfg.SNMPInform = cleared, true
	go func() { sent <- sendTo(t, cfg, over) }()
	inform, from := receive(gosnmp.InformRequest, ".1.3.6.1.3.7.0.2")
	inform.PDUType = gosnmp.GetResponse
	response, err := inform.MarshalMsg()
	must(t, err)
	_, err = socket.WriteTo(response, from)
	must(t, err)
	must(t, <-sent)

	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if Receivers(cfg)[0].send(ctx, over) == nil {
		t.Error("an inform that nobody acknowledged counts as sent")
	}
}
