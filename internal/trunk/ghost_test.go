package trunk

import (
	"bytes"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// brisk asks after a caller in 0.2 s, and leaves a loaded machine 3 s to reply.
func brisk(o *Options) { o.timers.T1 = 50 * time.Millisecond }

// ringThroughRestart gives a call that rang before a restart, and still does.
func ringThroughRestart(t *testing.T, allow string, edits ...func(*Options)) (*center, *Leg, *call) {
	var kept keepsake
	c := start(t, kindSIP, kept.install)
	k := c.peer().call(number, "Allow: INVITE, ACK, CANCEL, BYE, OPTIONS"+allow)
	k.response("INVITE", 183)
	c, leg := kept.restart(c, kindSIP, Fate{}, edits...)
	k.response("INVITE", 183)
	return c, leg, k
}

func TestARingingCallerWhoLeftInTheGapIsFoundGone(t *testing.T) {
	for _, method := range []string{"INFO", "UPDATE"} {
		c, leg, k := ringThroughRestart(t, ", "+method, brisk)
		first := k.request(method)
		k.reply(first, 481, "")
		k.response("INVITE", 200)
		second := k.requestAfter(first, method)
		c.stillUp()
		k.reply(second, 481, "")
		same(t, "missed", c.expect(leg, Ended, "connection lost").Missed, true)
	}
}

func TestARingingCallerWhoKeepsNoEarlyDialogStays(t *testing.T) {
	c, leg, k := ringThroughRestart(t, ", INFO", brisk)
	k.reply(k.request("INFO"), 481, "")
	ok := k.response("INVITE", 200)
	k.ack(ok, "")
	c.outlast(leg, 65*c.options.timers.T1)
	leg.Answer()
	c.bothWays(leg, k.audio, ok)
	c.stillUp()
}

func TestARingingCallerWhoIsNotDeniedRingsOn(t *testing.T) {
	for name, callerDoes := range map[string]func(*call){
		"200":      func(k *call) { k.reply(k.request("INFO"), 200, "") },
		"501":      func(k *call) { k.reply(k.request("INFO"), 501, "") },
		"silence":  func(k *call) { k.requestAfter(k.request("INFO"), "INFO") },
		"no Allow": func(*call) {},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			c, leg, k := ringThroughRestart(t, map[bool]string{false: ", INFO"}[name == "no Allow"], hurried)
			callerDoes(k)
			c.outlast(leg, 130*c.options.timers.T1)
			k.never("SIP/2.0 200")
			if name == "no Allow" {
				k.never("INFO")
			}
			c.stillUp()
		})
	}
}

func TestARingingCallerWhoIsHeardIsNotAnswered(t *testing.T) {
	c, leg, k := ringThroughRestart(t, ", INFO", brisk)
	question := k.request("INFO")
	testkit.Eventually(t, "the caller's audio", func() bool {
		k.audio.send(leg.Audio().Port(), 0, make([]byte, 160))
		return !leg.Audio().LastHeard().IsZero()
	})
	k.reply(question, 481, "")
	c.outlast(leg, 4*c.options.timers.T1)
	k.never("SIP/2.0 200")
}

func TestATrunkThatRetriesAfterOurAnswerGetsIt(t *testing.T) {
	c, leg, k := ringThroughRestart(t, "", patient)
	leg.Answer()
	k.response("INVITE", 200)
	ok := k.ask("INVITE", 200, k.audio.sdp())
	c.bothWays(leg, k.audio, ok)
	c.stillUp()
}

// outlastsRestart restarts under a caller on an admin line, which has no early audio to show that they are there.
func outlastsRestart(t *testing.T, dial func(target string)) (c *center, leg *Leg, answeredEarly bool) {
	var kept keepsake
	c = start(t, kindAdmin, kept.install)
	dial(c.Addr().String())
	c.outlast(c.offer().leg, 0)
	c, leg = kept.restart(c, kindAdmin, Fate{}, brisk)
	c.outlast(leg, 80*c.options.timers.T1)
	c.stillUp()
	t.Cleanup(func() {
		leg.HangUp()
		testkit.Eventually(t, "the leg's last message", func() bool { return kept.latest() == nil })
	})
	return c, leg, strings.Contains(string(kept.latest()), `"Answered":true`)
}

func TestBaresipRingsThroughARestartThoughItSays481(t *testing.T) {
	t.Parallel()
	program, folder := testkit.Program(t, "baresip", "baresip-core"), t.TempDir()
	var hum bytes.Buffer
	same(t, "the error", wav.Write(&hum, audio.Chord(60*audio.Rate, -15, 700)), nil)
	for name, text := range map[string]string{
		"config":   strings.Replace(baresipEcho, "audio_source aubridge,echo", "module aufile.so\naudio_source aufile,"+filepath.Join(folder, "hum.wav"), 1),
		"accounts": "<sip:" + number + "@127.0.0.1>;regint=0\n", "hum.wav": hum.String(),
	} {
		same(t, "the error", os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600), nil)
	}
	c, leg, answeredEarly := outlastsRestart(t, func(target string) { run(t, program, "-f", folder, "-e", "/dial sip:8025550100@"+target) })
	same(t, "answered early", answeredEarly, true)
	leg.Answer()
	testkit.Eventually(t, "baresip's hum", c.playAndListen(leg).heard.Load)
}

// SIPp's own scenario gives up a call at any request that it does not expect. With -aa it answers INFO.
func TestSIPpRingsThroughARestartWhetherOrNotItIsAsked(t *testing.T) {
	t.Parallel()
	program := testkit.Program(t, "sipp", "sip-tester")
	stock, _ := exec.Command(program, "-sd", "uac").Output() // its status is never 0
	for name, options := range map[string][]string{"BYE": nil, "INFO": {"-aa"}} {
		t.Run("it allows "+name, func(t *testing.T) {
			t.Parallel()
			scenario := filepath.Join(t.TempDir(), "uac.xml")
			same(t, "the error", os.WriteFile(scenario, bytes.Replace(stock, []byte("Subject: Performance Test"), []byte("Allow: "+name), 1), 0o600), nil)
			free := bindUDP(t, loopback)
			_, port, _ := net.SplitHostPort(free.LocalAddr().String())
			_ = free.Close()
			c, leg, answeredEarly := outlastsRestart(t, func(target string) {
				run(t, program, append(options, target, "-sf", scenario, "-m", "1", "-p", port,
					"-i", "127.0.0.1", "-mi", "127.0.0.1", "-ci", "127.0.0.1", "-bind_local", "-nostdin")...)
			})
			same(t, "answered early", answeredEarly, false)
			leg.Answer()
			c.expect(leg, Ended, "hung up") // its scenario takes the 200, and sends BYE
		})
	}
}
