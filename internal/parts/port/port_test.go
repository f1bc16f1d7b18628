package port

import (
	"context"
	"io"
	"net"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"go.bug.st/serial"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestParseSerial(t *testing.T) {
	for link, want := range map[string]Address{
		"serial:///dev/ttyS0": {target: "/dev/ttyS0", mode: serial.Mode{BaudRate: 9600, DataBits: 8}},
		"serial://COM3?baud=1200&data=7&parity=Even&stop=2&carrier=ignore": {target: "COM3", ignoreCarrier: true,
			mode: serial.Mode{BaudRate: 1200, DataBits: 7, Parity: serial.EvenParity, StopBits: serial.TwoStopBits}},
	} {
		want.url, want.scheme = link, "serial"
		if got, err := Parse(link); got != want || err != nil {
			t.Errorf("%s: got %#v, %v", link, got, err)
		}
	}
}

func TestParseNamesTheCause(t *testing.T) {
	for link, want := range map[string]string{
		"127.0.0.1:4001":                    "must begin with tcp://",
		"udp://127.0.0.1:4001":              "must begin with tcp://",
		"tcp://127.0.0.1":                   "needs a port",
		"tcp://127.0.0.1:70000":             "needs a port",
		"tcp://127.0.0.1:ali":               "invalid port",
		"listen://:4001":                    "needs a host",
		"tcp://127.0.0.1:4001/a":            "only a host and a port",
		"tcp://127.0.0.1:4001?baud=9600":    `no option "baud"`,
		"listen://127.0.0.1:4001?from=cad":  "IP address or a CIDR block",
		"serial://dev/ttyS0":                "three slashes",
		"serial:///dev/ttyS0?baud=fast":     "from 300 to 921600",
		"serial:///dev/ttyS0?parity=mark":   "even or none or odd",
		"serial:///dev/ttyS0?speed=9600":    `no option "speed"`,
		"serial:///dev/ttyS0?data=7&data=8": "given twice",
	} {
		if _, err := Parse(link); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q in it", link, err, want)
		}
	}
}

func echo(conn io.ReadWriteCloser) error {
	_, err := io.Copy(conn, conn)
	return err
}

// keepEchoing returns a function that waits for a reason for losing the link.
func keepEchoing(t *testing.T, link string) (awaitLoss func(reason string)) {
	address, err := Parse(link)
	if err != nil {
		t.Fatal(err)
	}
	var reasons sync.Map
	var keeping sync.WaitGroup
	keeping.Go(func() { address.Keep(t.Context(), echo, func(err error) { reasons.Store(err.Error(), true) }) })
	t.Cleanup(keeping.Wait)
	return func(reason string) {
		t.Helper()
		testkit.Eventually(t, reason, func() bool { _, seen := reasons.Load(reason); return seen })
	}
}

func echoes(conn net.Conn) bool {
	_, _ = conn.Write([]byte{0xff})
	reply := make([]byte, 1)
	_, err := conn.Read(reply)
	return err == nil && reply[0] == 0xff
}

func listenOnLoopback(t *testing.T) net.Listener {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = listener.Close() })
	return listener
}

func TestTCPReconnects(t *testing.T) {
	listener := listenOnLoopback(t)
	awaitLoss := keepEchoing(t, "tcp://"+listener.Addr().String())
	for range 2 {
		conn, err := listener.Accept()
		if err != nil || !echoes(conn) {
			t.Fatalf("no echo: %v", err)
		}
		_ = conn.Close()
		awaitLoss("the far end closed the connection")
	}
	_ = listener.Close()
	awaitLoss("cannot connect to " + listener.Addr().String() + ": connection refused")
}

func TestListenServesTheNewestListedPeer(t *testing.T) {
	squatter := listenOnLoopback(t)
	target := squatter.Addr().String()
	awaitLoss := keepEchoing(t, "listen://"+target+"?from=127.0.0.1")
	awaitLoss("cannot listen on " + target + ": address already in use")
	_ = squatter.Close()
	awaitLoss("nothing has connected to " + target)
	dial := func(from string) net.Conn {
		dialer := net.Dialer{LocalAddr: &net.TCPAddr{IP: net.ParseIP(from)}}
		conn, err := dialer.Dial("tcp", target)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = conn.Close() })
		return conn
	}
	old := dial("127.0.0.1")
	if !echoes(old) || echoes(dial("127.0.0.9")) || !echoes(old) {
		t.Fatal("only the listed peer may use the link")
	}
	if !echoes(dial("127.0.0.1")) || echoes(old) {
		t.Fatal("a new connection must replace the old one")
	}
	awaitLoss("the far end connected again")
}

// modem stands in for hardware, since a pty has no carrier detect line.
type modem struct {
	serial.Port
	carrier atomic.Bool
	closed  context.Context
	hangUp  context.CancelFunc
}

func (m *modem) GetModemStatusBits() (*serial.ModemStatusBits, error) {
	return &serial.ModemStatusBits{DCD: m.carrier.Load()}, nil
}

func (m *modem) Close() error { m.hangUp(); return nil }

func TestLineIsUsedOnlyWhileItHasCarrier(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := &modem{}
		m.closed, m.hangUp = context.WithCancel(t.Context())
		news := make(chan string, 3)
		go func() {
			use := func(io.ReadWriteCloser) error { news <- "in use"; <-m.closed.Done(); return io.EOF }
			news <- useWithCarrier(t.Context(), m, use, func(err error) { news <- err.Error() }).Error()
		}()
		for step, want := range []string{errNoCarrier.Error(), "in use", errNoCarrier.Error()} {
			m.carrier.Store(step == 1)
			time.Sleep(time.Second)
			if len(news) != 1 || <-news != want {
				t.Fatalf("step %d: want only %q", step, want)
			}
		}
	})
}
