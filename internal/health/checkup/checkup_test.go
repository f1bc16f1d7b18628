package checkup

import (
	"crypto/x509"
	"encoding/binary"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func parse(t *testing.T, format string, args ...any) config.Config {
	t.Helper()
	cfg, err := config.Parse(strings.NewReader(fmt.Sprintf(format, args...)))
	rig.Must(t, err)
	cfg.DataDir, cfg.Web.Listen, cfg.SIP.Listen, cfg.Media.WebRTCPort = t.TempDir(), freeAddress(t), freeAddress(t), 0
	return cfg
}

func freeAddress(t *testing.T) string { return fmt.Sprint("127.0.0.1:", rig.FreePort(t)) }

// overTCP answers the one message that it expects with an ACK, and otherwise says nothing.
func overTCP(t *testing.T, expected string) string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		conn, err := listener.Accept()
		if err != nil {
			return
		}
		defer conn.Close()
		got := make([]byte, len(expected))
		if _, err := io.ReadFull(conn, got); err == nil && string(got) == expected {
			_, _ = conn.Write([]byte{0x06})
		}
		_, _ = io.Copy(io.Discard, conn)
	}()
	return listener.Addr().String()
}

func overUDP(t *testing.T, answer func(request []byte) []byte) string {
	socket, err := net.ListenPacket("udp", "127.0.0.1:0")
	rig.Must(t, err)
	t.Cleanup(func() { _ = socket.Close() })
	go func() {
		for buffer := make([]byte, 2000); ; {
			count, from, err := socket.ReadFrom(buffer)
			if err != nil {
				return
			}
			_, _ = socket.WriteTo(answer(buffer[:count]), from)
		}
	}()
	return socket.LocalAddr().String()
}

func gateway(t *testing.T, status string) string {
	return overUDP(t, func(request []byte) []byte {
		_, headers, _ := strings.Cut(string(request), "\r\n")
		return []byte("SIP/2.0 " + status + "\r\n" + headers)
	})
}

func masterClock(t *testing.T, ahead time.Duration) string {
	return overUDP(t, func(request []byte) []byte {
		const from1900 = 2208988800
		now, reply := time.Now().Add(ahead), make([]byte, 48)
		reply[0], reply[1] = 4<<3|4, 1 // version 4, a server, stratum 1
		for _, at := range []int{16, 32, 40} {
			binary.BigEndian.PutUint64(reply[at:], uint64(now.Unix()+from1900)<<32|uint64(now.Nanosecond())<<32/1e9)
		}
		copy(reply[24:32], request[40:48])
		return reply
	})
}

func expect(t *testing.T, findings []Finding, verdict Verdict, subject, words string) {
	t.Helper()
	if !slices.ContainsFunc(findings, func(f Finding) bool {
		explained := f.Fix != "" || verdict == Good || verdict == Skipped
		return f.Verdict == verdict && strings.HasPrefix(f.Subject, subject) && strings.Contains(f.Text+" "+f.Fix, words) && explained
	}) {
		t.Errorf("no %s for %s with %q in %+v", verdict, subject, words, findings)
	}
}

const site = `alarms.ntp = %q
trunk_group = [{name = "one", peers = ["127.0.0.1", "192.0.2.0/24"], gateway = "sip:%s"}, {name = "two", peers = ["127.0.0.1"], gateway = "sip:%s"}]
ali = [{links = ["tcp://%s", %q]}]
cad = [{link = "tcp://%s"}]
records.printers = [{name = "hall", link = %q}]
`

func TestEquipmentThatWorks(t *testing.T) {
	t.Parallel()
	findings := Run(t.Context(), parse(t, site, masterClock(t, 0), gateway(t, "200 OK"), gateway(t, "405 Not Allowed"),
		overTCP(t, "H\r"), "tcp://"+overTCP(t, "H\r"), overTCP(t, "\x02H\x03"+string(rune('H'^3))), "tcp://"+overTCP(t, "nothing")), false)
	for subject, words := range map[string]string{
		"Trunks one, gateway": "200", "Trunks two": "405", "ALI A": "acknowledges", "ALI B": "acknowledges", "CAD 1": "acknowledges",
		"Printer hall": "opens", "Clock": "from 127.0.0.1", "sip.listen": "free",
	} {
		expect(t, findings, Good, subject, words)
	}
	expect(t, findings, Skipped, "Trunks one, peers", "block")
	expect(t, findings, Warning, "Accounts", "user add")
}

func TestEquipmentThatDoesNot(t *testing.T) {
	testkit.Slow(t)
	t.Parallel()
	cfg := parse(t, site, masterClock(t, time.Minute), gateway(t, "503 Unavailable"), gateway(t, "100 Trying"),
		overTCP(t, "??"), "serial://"+filepath.Join(t.TempDir(), "ttyS9"), freeAddress(t), "listen://"+freeAddress(t))
	cfg.Web.Listen, cfg.SIP.Outbound, cfg.CAD[0].Format = overTCP(t, "nothing"), freeAddress(t)+";transport=tcp", "31X"
	findings := Run(t.Context(), cfg, false)
	for subject, words := range map[string]string{
		"Trunks one, gateway": "out of service", "Trunks two": "no answer", "Outgoing": "cannot reach", "ALI A": "no ACK", "ALI B": "dialout",
		"CAD 1": "refused", "Clock": "chrony", "web.listen": "Stop the program", "ALI format 31X": "built-in",
	} {
		expect(t, findings, Fault, subject, words)
	}
	expect(t, findings, Warning, "Printer hall", "nothing has connected")
}

func TestAPeerWithNoGatewayIsTriedAtTheUsualPort(t *testing.T) {
	got := peers(parse(t, `trunk_group = [{name = "a", peers = ["192.0.2.1", "2001:db8::1"]}]`))
	if len(got) != 2 || got[0].uri != "sip:192.0.2.1:5060" || got[1].uri != "sip:[2001:db8::1]:5060" || got[0].mustAnswer {
		t.Errorf("got %+v", got)
	}
}

func TestFaultsInFiles(t *testing.T) {
	cfg := parse(t, `web = {certificate = "gone.crt", key = "gone.key"}`+"\nsip.ca = \"gone.crt\"")
	rig.Must(t, os.Chmod(cfg.DataDir, 0o755))
	rig.Must(t, os.WriteFile(filepath.Join(cfg.DataDir, "answerpoint.db"), []byte(strings.Repeat("junk", 500)), 0o600))
	findings := Run(t.Context(), cfg, true)
	expect(t, findings, Fault, "Web certificate", "gone.crt")
	expect(t, findings, Fault, "SIP certificate", "sip.ca")
	expect(t, findings, Fault, "Database", "restore")
	expect(t, findings, Warning, "Data folder", "chmod 700")
	expect(t, findings, Fault, "Configuration", "no trunks")

	now := time.Now()
	certificate := &x509.Certificate{NotBefore: now, NotAfter: now.AddDate(0, 0, 100)}
	for days, want := range map[int]Verdict{-1: Fault, 1: Good, 71: Warning, 101: Fault} {
		if got := validity("", certificate, now.AddDate(0, 0, days), 30); got.Verdict != want {
			t.Errorf("on day %d: %+v", days, got)
		}
	}
}
