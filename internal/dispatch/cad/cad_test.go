package cad

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/port"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// farEnd is a CAD system on a fake clock.
type farEnd struct {
	*Port
	t    *testing.T
	conn net.Conn

	mu    sync.Mutex
	reply string
	got   []string
	up    bool
}

func everything() Options {
	return Options{PositionDigits: 2, Heartbeat: time.Minute, ACK: true, Erase: true, XONXOFF: true}
}

func withPort(t *testing.T, o Options, test func(*farEnd)) {
	synctest.Test(t, func(t *testing.T) {
		ours, theirs := net.Pipe()
		f := &farEnd{t: t, conn: theirs, reply: "\x06"}
		o.Changed = func(up bool, _ string) { f.set(func() { f.up = up }) }
		f.Port = NewPort(o)
		defer ours.Close()
		go func() { _ = f.serve(t.Context(), ours) }()
		go f.read()
		synctest.Wait()
		test(f)
	})
}

func (f *farEnd) set(change func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	change()
}

func (f *farEnd) read() {
	for reader := bufio.NewReader(f.conn); ; {
		text, err := reader.ReadString(etx)
		if _, late := reader.ReadByte(); err != nil || late != nil {
			return
		}
		f.set(func() {
			f.got = append(f.got, strings.Trim(text, "\x02\x03"))
			_, _ = io.WriteString(f.conn, f.reply)
		})
	}
}

func (f *farEnd) say(text string) {
	_, _ = io.WriteString(f.conn, text)
	synctest.Wait()
}

// after checks what arrives in the given time, and how the lamp then stands.
func (f *farEnd) after(wait time.Duration, up bool, want ...string) {
	f.t.Helper()
	time.Sleep(wait)
	synctest.Wait()
	f.mu.Lock()
	defer f.mu.Unlock()
	if !slices.Equal(f.got, want) || f.up != up {
		f.t.Fatalf("got %q and up %v, want %q and %v", f.got, f.up, want, up)
	}
	f.got = nil
}

func spill(position calls.Position, text string) Message { return Message{position, "2", text} }

func TestFrames(t *testing.T) {
	for want, got := range map[string][]byte{
		"\x02H\x03K":           frame(heartbeat),
		"\x02E02\x03D":         Erase(2).frame(2),
		"\x02E102\x03u":        Erase(102).frame(3),
		"\x02201\xc9 \x03\xd9": spill(1, "É\x03").frame(2),
	} {
		if string(got) != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestHeartbeatsFillTheQuiet(t *testing.T) {
	withPort(t, everything(), func(f *farEnd) {
		f.after(50*time.Second, true, "H")
		f.Send(spill(1, "A"))
		f.Send(Erase(1))
		f.after(59*time.Second, true, "201A", "E01")
		f.after(time.Second, true, "H")
	})
}

func TestAMessageIsSentOnceMoreAndAgainWhenCADIsBack(t *testing.T) {
	for name, reply := range map[string]string{"NAK": "\x15", "silence": ""} {
		t.Run(name, func(t *testing.T) {
			withPort(t, everything(), func(f *farEnd) {
				f.set(func() { f.reply, f.got = reply, nil })
				f.Send(spill(1, "A"))
				f.after(2*time.Second, false, "201A", "201A")
				f.set(func() { f.reply = "\x06" })
				f.after(10*time.Second, true, "H", "201A")
			})
		})
	}
}

func TestAStalledCADNeverGetsAnEarlierCallersAddressLate(t *testing.T) {
	withPort(t, everything(), func(f *farEnd) {
		f.set(func() { f.reply = "" })
		for caller := range 5 * maxQueued {
			f.Send(spill(1, fmt.Sprint("CALLER ", caller)))
		}
		f.Send(spill(1, "LAST"))
		time.Sleep(7 * time.Second)
		f.set(func() { f.reply, f.got = "\x06", nil })
		f.after(15*time.Second, true, "H", "201LAST")
	})
}

func TestXOFFPausesUntilXONOrForTwoSeconds(t *testing.T) {
	withPort(t, everything(), func(f *farEnd) {
		f.say("\x13")
		f.Send(spill(1, "A"))
		f.after(1900*time.Millisecond, true, "H")
		f.after(100*time.Millisecond, true, "201A")
		f.say("\x13")
		f.Send(spill(1, "B"))
		f.after(time.Second, true)
		f.say("\x11")
		f.after(0, true, "201B")
	})
}

func TestEachOptionCanBeSwitchedOff(t *testing.T) {
	withPort(t, Options{PositionDigits: 2}, func(f *farEnd) {
		f.set(func() { f.reply = "" })
		f.say("\x13")
		f.Send(spill(1, "A"))
		f.Send(Erase(1))
		f.after(0, true, "201A")
		f.after(time.Hour, true)
	})
}

func address(t *testing.T, link string) port.Address {
	t.Helper()
	parsed, err := port.Parse(link)
	if err != nil {
		t.Fatal(err)
	}
	return parsed
}

func listen(t *testing.T) net.Listener {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { listener.Close() })
	return listener
}

// serialLine gives a pty and its far end.
func serialLine(t *testing.T) (port.Address, net.Conn) {
	t.Helper()
	listener, device := listen(t), filepath.Join(t.TempDir(), "tty")
	socat := exec.Command(testkit.Program(t, "socat", "socat"), "PTY,raw,echo=0,link="+device, "TCP:"+listener.Addr().String())
	if err := socat.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _, _ = socat.Process.Kill(), socat.Wait() })
	conn, err := listener.Accept()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(30 * time.Second))
	testkit.Eventually(t, "the pty", func() bool { _, err := os.Stat(device); return err == nil })
	return address(t, "serial://"+device+"?baud=9600"), conn
}

func TestThePortOnASerialLine(t *testing.T) {
	o := everything()
	link, far := serialLine(t)
	o.Link, o.Changed = link, func(bool, string) {}
	p, message := NewPort(o), spill(3, strings.Repeat("\r418 ELM ST", 20))
	p.Send(message)
	var running sync.WaitGroup
	defer running.Wait()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	running.Go(func() { p.Run(ctx) })
	for _, reply := range []string{"\x15", "\x06"} {
		got := make([]byte, len(message.frame(2)))
		if _, err := io.ReadFull(far, got); err != nil || string(got) != string(message.frame(2)) {
			t.Fatalf("got %q, %v", got, err)
		}
		_, _ = io.WriteString(far, reply)
	}
}

func TestPrintingOnASerialLine(t *testing.T) {
	link, far := serialLine(t)
	if err := Print(t.Context(), link, "From us", spill(1, "418 ELM ST\x1b\rMILLBROOK")); err != nil {
		t.Fatal(err)
	}
	if got, _ := bufio.NewReader(far).ReadString('\f'); got != "From us\r\n418 ELM ST \r\nMILLBROOK\r\n\f" {
		t.Fatalf("got %q", got)
	}
}

func TestSendingOnSaysWhyItFailed(t *testing.T) {
	listener := listen(t)
	link := address(t, "tcp://"+listener.Addr().String())
	if err := Deliver(t.Context(), link, spill(1, "A")); err == nil || err.Error() != "it does not answer" {
		t.Errorf("with no ACK: %v", err)
	}
	listener.Close()
	if err := Print(t.Context(), link, "", spill(1, "A")); err == nil || !strings.Contains(err.Error(), "cannot connect") {
		t.Errorf("with no printer: %v", err)
	}
}

func TestWhatIsSpilled(t *testing.T) {
	format, _ := ali.FormatNamed("30W")
	tower := calls.ALI{Status: calls.ALIFound, Type: "2", Raw: "AS SENT", Class: "WPH2", HouseNumber: "1200", Street: "ROUTE 12"}
	home := calls.ALI{Status: calls.ALIFound, Raw: "AS SENT", Class: "RESD", HouseNumber: "9", Street: "OLD RD", Community: "BARRE", ESN: "00217"}
	device := &calls.Location{Lat: 44.25, Lon: -72.57, Source: calls.SourcePIDF}
	civic := calls.Civic{HouseNumber: "61", Street: "Dépôt St", Community: "Millbrook", State: "VT"}
	for name, c := range map[string]struct {
		record     calls.ALI
		data       calls.CallData
		has, lacks string
	}{
		"a record":             {tower, calls.CallData{}, "201AS SENT", "PSAP"},
		"a failed request":     {calls.ALI{Status: calls.ALIFailed}, calls.CallData{}, "901802-555-0142 No Record Found", "PSAP"},
		"another address":      {home, calls.CallData{Civic: civic}, "DEPOT ST", "00217"},
		"a fix and a tower":    {tower, calls.CallData{Location: device}, "+44.250000  -072.570000", "ROUTE 12"},
		"a fix and an address": {home, calls.CallData{Location: device}, "OLD RD", "AS SENT"},
		"the same address":     {home, calls.CallData{Civic: calls.Civic{HouseNumber: "9", Street: "Old Rd", Community: "Barre"}}, "00217", "AS SENT"},
		"its namesake":         {home, calls.CallData{Civic: calls.Civic{HouseNumber: "9", Street: "Old Rd", Community: "Millbrook"}}, "MILLBROOK", "00217"},
		"a fix and a town":     {home, calls.CallData{Location: device, Civic: calls.Civic{Community: "Millbrook"}}, "BARRE", "MILLBROOK"},
	} {
		call := &calls.Call{ANI: calls.ANI{Number: "8025550142"}, Lookup: calls.Lookup{ALI: c.record}, Data: c.data}
		message, _ := Spill(call, 1, format)
		if got := string(message.frame(2)); !strings.Contains(got, c.has) || strings.Contains(got, c.lacks) {
			t.Errorf("%s: %q", name, got)
		}
	}
	if _, ready := Spill(&calls.Call{Lookup: calls.Lookup{ALI: calls.ALI{Status: calls.ALIPending}}}, 1, format); ready {
		t.Error("a call was spilled before its record came")
	}
}
