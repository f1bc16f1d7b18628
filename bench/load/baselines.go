package load

import (
	"context"
	"fmt"
	"net/netip"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

// relayCost is the percentage of a core that a program takes to join streams in pairs, or 0 if it is not installed.
func (r *Run) relayCost(name string, streams int, start func(rig.T, []*line) *rig.Process) float64 {
	s := r.newStage()
	defer s.end()
	audio, lines := newNetwork(s), make([]*line, streams)
	for index := range lines {
		lines[index] = audio.newLine()
	}
	relay := start(s, lines)
	if relay == nil {
		r.Logf("        %s is not installed", name)
		return 0
	}
	for pair := range slices.Chunk(lines, 2) {
		audio.converse(pair[0], pair[1])
	}
	time.Sleep(500 * time.Millisecond)
	audio.takeTally()
	used := meter(s, relay.Process.Pid)
	time.Sleep(max(time.Second, r.Length/8))
	cost, moved := used(), audio.takeTally()
	if len(moved.delays) == 0 {
		r.Fatalf("%s moved no audio", name)
	}
	r.Logf("        %s moves %d streams with %.1f %% of a core; delay p99 %.1f ms, %.3f %% late or lost", name, streams, cost, moved.delays.ms(99), moved.spoiledPercent())
	return cost
}

func (r *Run) startBareLoop(t rig.T, lines []*line) *rig.Process {
	program := filepath.Join(t.TempDir(), "bare")
	_, err := rig.Run("", "go", "build", "-o", program, "github.com/answerpoint/answerpoint/bench/load/bare")
	rig.Must(t, err)
	command := exec.Command(wrap(t, r.Under, program))
	for _, l := range lines {
		command.Args = append(command.Args, fmt.Sprint(l.port))
	}
	bare := rig.Spawn(t, command)
	if !await(never, func() bool { return strings.Count(bare.Output(), "\n") == len(lines) }) {
		t.Fatalf("the bare loop did not start")
	}
	for index, address := range strings.Fields(bare.Output()) {
		lines[index].sendTo(netip.MustParseAddrPort(address))
	}
	return bare
}

func (r *Run) startRTPEngine(t rig.T, lines []*line) *rig.Process {
	if _, err := exec.LookPath("rtpengine"); err != nil {
		return nil
	}
	control := netip.AddrPortFrom(loopback, uint16(rig.FreePort(t)))
	engine := rig.Spawn(t, exec.Command(wrap(t, r.Under, "rtpengine"), "--config-file=none", "--table=-1", "--foreground", "--log-stderr", "--log-level=3",
		"--interface=127.0.0.1", "--listen-ng="+control.String(), "--port-min=30000", "--port-max=32000"))
	socket := listenUDP(t)
	defer socket.Close()
	// ask sends a bencoded dictionary by the "ng" protocol, and gives the address in the reply's SDP.
	ask := func(cookie string, fields ...string) (address netip.AddrPort) {
		request, reply := cookie+" d", make([]byte, 4096)
		for _, field := range fields {
			request += fmt.Sprintf("%d:%s", len(field), field)
		}
		if !await(never, func() bool {
			_, _ = socket.WriteToUDPAddrPort([]byte(request+"e"), control)
			rig.Must(t, socket.SetReadDeadline(time.Now().Add(resendPeriod)))
			size, _ := socket.Read(reply)
			address = audioAddress(string(reply[:max(0, size)]))
			return strings.HasPrefix(string(reply), cookie+" ") && address.Port() != 0
		}) {
			t.Fatalf("rtpengine did not take a call")
		}
		return address
	}
	for pair := range slices.Chunk(lines, 2) {
		id := fmt.Sprint(pair[0].port)
		pair[1].sendTo(ask("o"+id, "command", "offer", "call-id", id, "from-tag", "a", "sdp", offer(pair[0].port)))
		pair[0].sendTo(ask("a"+id, "command", "answer", "call-id", id, "from-tag", "a", "to-tag", "b", "sdp", offer(pair[1].port)))
	}
	return engine
}

const kamailioScript = `#!KAMAILIO
listen=udp:%s
children=1
disable_tcp=yes
auto_aliases=no
dns=no
rev_dns=no
loadmodule "tm.so"
loadmodule "sl.so"
modparam("tm", "auto_inv_100", 0)
request_route {
	if (method == "INVITE") {
		t_newtran();
		t_reply("180", "Ringing");
		t_reply("486", "Busy Here");
	} else {
		t_check_trans();
	}
}
`

// idlePause lets a server fall idle between calls.
const idlePause = 20 * time.Millisecond

// ringing times the first ringing response of an idle server.
func (r *Run) ringing() {
	s := r.newStage()
	defer s.end()
	count, audio := pick(r, 200, 20), newNetwork(s)
	ours, theirs := newGateway(s, rig.Start(s, r.Program, rig.Options{}).SIP), newGateway(s, r.startKamailio(s))
	theirs.dial(callerNumber(0), audio.newLine(), idlePause).hangUp() // this waits for it to start
	var server, kamailio timings
	for n := range count {
		time.Sleep(idlePause)
		c := ours.dial(callerNumber(n), audio.newLine(), resendPeriod)
		server = append(server, c.ringingTime())
		c.hangUp()

		time.Sleep(idlePause)
		if c = theirs.dial(callerNumber(n), audio.newLine(), resendPeriod); !within(never, c.settled) {
			r.Fatalf("Kamailio did not answer")
		}
		kamailio = append(kamailio, c.rangAt.Sub(c.invitedAt))
		c.hangUp()
	}
	commits := commitTimes(s, count)
	r.Logf("        medians: Kamailio %.3f ms, one journal commit %.3f ms; our p99 is %.2f ms", kamailio.ms(50), commits.ms(50), server.ms(99))
	r.judge("INVITE to ringing, idle, median", server.ms(50), 3*kamailio.ms(50)+commits.ms(50), " ms")
}

func (r *Run) startKamailio(t rig.T) netip.AddrPort {
	address, dir := netip.AddrPortFrom(loopback, uint16(rig.FreePort(t))), t.TempDir()
	script := filepath.Join(dir, "kamailio.cfg")
	rig.Must(t, os.WriteFile(script, fmt.Appendf(nil, kamailioScript, address), 0o600))
	kamailio := rig.Spawn(t, exec.Command(wrap(t, r.Under, "kamailio"), "-DD", "-E", "-f", script, "-Y", dir))
	t.Cleanup(func() { // killing it would leave its children behind
		_ = kamailio.Process.Signal(syscall.SIGTERM)
		await(never, kamailio.Exited)
	})
	return address
}

// commitTimes commits one entry at a time as the journal does, which does not wait for the disk to flush.
func commitTimes(t rig.T, count int) (times timings) {
	ctx := context.Background()
	db, err := store.Open(ctx, t.TempDir())
	rig.Must(t, err)
	for seq := range int64(count) {
		time.Sleep(idlePause)
		entry := calls.Entry{Seq: seq + 1, OpenSeq: seq + 1, At: time.Now(), Event: calls.Presented{About: calls.About{Call: calls.CallID(fmt.Sprint(seq))}}}
		rig.Must(t, db.Append(ctx, []store.Batch{{Entries: []calls.Entry{entry}}}))
		times = append(times, time.Since(entry.At))
	}
	rig.Must(t, db.Close())
	return times
}

// start times a killed server from its launch until a call rings.
func (r *Run) start() {
	if r.Records == "" {
		r.Logf("not measured: it needs --records")
		return
	}
	s := r.newStage()
	defer s.end()
	site := rig.Start(s, r.Program, rig.Options{})
	site.Edit(site.DataDir, r.Records)
	site.Restart() // an older folder's schema is brought up to date
	audio, gateway := newNetwork(s), newGateway(s, site.SIP)
	var times timings
	for n := range pick(r, 10, 2) {
		site.Server.Kill()
		launched := time.Now()
		site.Launch()
		c := gateway.dial(callerNumber(n), audio.newLine(), 5*time.Millisecond)
		times = append(times, c.invitedAt.Sub(launched)+c.ringingTime())
		c.hangUp()
	}
	r.judge(fmt.Sprintf("start to a ringing call (median %.0f ms), slowest", times.ms(50)), times.ms(100), 1000, " ms")
}
