package text

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func lastMarked(mark calls.Mark) func(rig.Call) bool {
	return func(call rig.Call) bool { return call.TTY.Messages[len(call.TTY.Messages)-1].Mark == mark }
}

func TestATextSessionIsACallLikeAnyOther(t *testing.T) {
	cad := suite.StartCAD(t)
	site := suite.Start(t, rig.Options{Trunks: "1", Extra: rig.NG911 + fmt.Sprintf("[[cad]]\nlink = %q\n", cad.Link())})
	seat, colleague, super := site.Seat("taker1", 1), site.Seat("taker2", 2), site.Seat("super", 9)
	texter := site.Text(sim.TextSpec{From: suite.Dana})
	rig.Must(t, texter.Say("está en el baño 救命"))
	testkit.Eventually(t, "the first reply", func() bool { return len(texter.Replies()) == 1 })

	site.Call(suite.Lee) // the one trunk is still free
	voice, text := seat.Answer(suite.Lee), seat.Answer(suite.Dana)
	if text.Medium != "text" || voice.Medium != "voice" || text.TTY.Received != "está en el baño 救命\n" || text.NoAudio {
		t.Fatalf("the calls are %+v and %+v", voice, text)
	}
	rig.Must(t, texter.Type(true))
	seat.Until("the typing notice", text, func(call rig.Call) bool { return call.TTY.Typing })
	rig.Must(t, texter.Send("image/gif", []byte("GIF89a"+strings.Repeat("\x00", 50_000))))
	seat.Do("tty", text, rig.Body{"text": "أين أنت؟"})
	suite.Reads(t, texter, "أين أنت؟")
	if now := seat.Until("the mark", text, lastMarked(calls.Sent)); now.TTY.Messages[2].Attachments[0].Size != 50_006 {
		t.Errorf("the messages are %+v", now.TTY.Messages)
	}
	super.Do("monitor", text, nil)
	seat.Do("note", text, rig.Body{"text": "Hiding"})
	seat.Do("hold", text, nil)
	seat.Do("retrieve", text, nil)
	seat.Do("hand-over", text, rig.Body{"position": 2})
	colleague.Do("answer", text, nil)
	seat.Until("the voice call to have gone on", voice, rig.InState("talking"))
	// CAD follows the call on each screen.
	bodies := suite.CADGot(t, cad, "201", "E01", "201", "E01", "201", "E01", "201", "E01", "202")
	for index, number := range map[int]string{0: suite.Lee, 2: suite.Dana, 4: suite.Lee, 6: suite.Dana, 8: suite.Dana} {
		if !strings.Contains(bodies[index], number[6:]) {
			t.Errorf("CAD's message %d is not of %s: %q", index, number, bodies[index])
		}
	}

	texter.Refuse()
	colleague.Do("tty", text, rig.Body{"text": "Help is coming"})
	colleague.Until("the failure", text, lastMarked(calls.Failed))
	colleague.Do("release", text, nil)
	<-texter.Ended()
	suite.RecordedOnce(t, site, text)
	files, _ := filepath.Glob(filepath.Join(site.DataDir, "call-detail", "*.txt"))
	if detail, _ := os.ReadFile(files[0]); !strings.Contains(string(detail), "Messages: 2 received, 2 sent, 1 not confirmed; files: 1") {
		t.Errorf("the call detail is\n%s", detail)
	}
	suite.PageShows(t, super, "/reports", "by text message")
}

func TestNoAcknowledgedTextIsLostOrDoubledByCrashes(t *testing.T) {
	site := suite.Start(t, rig.Options{Extra: rig.NG911})
	seat := site.Seat("taker1", 1)
	var chatters []*suite.Chatter
	for _, spec := range []sim.TextSpec{{From: suite.Dana}, {From: suite.Lee, Passive: true}, {From: suite.Sam, Paged: true}} {
		chatters = append(chatters, suite.StartChatter(t, site, spec))
	}
	seat.Answer(suite.Dana)
	for crashes := 0; ; crashes++ {
		for _, chatter := range chatters {
			chatter.AwaitMore(t)
		}
		if crashes == 3 {
			break
		}
		site.Restart()
	}
	for _, chatter := range chatters {
		chatter.Check(t, seat)
		if replies := chatter.Replies(); len(replies) > 2 {
			t.Errorf("%s got %q", chatter.Number, replies)
		}
	}
}

func TestTextsBeyondTheLimitAreRefusedAndOneThatLeavesIsListed(t *testing.T) {
	site := suite.Start(t, rig.Options{Extra: rig.NG911 + "max_texts = 1\n"})
	seat, first := site.Seat("taker1", 1), site.Text(sim.TextSpec{From: suite.Dana})
	rig.Must(t, first.Say("help"))
	if err := first.Send("image/gif", make([]byte, 10<<20+1)); err == nil || !strings.Contains(err.Error(), "would not take so much") {
		t.Errorf("a file that is too large to keep gave %v", err)
	}
	second := site.Text(sim.TextSpec{From: suite.Lee})
	<-second.Ended()
	paged := site.Text(sim.TextSpec{From: suite.Sam, Paged: true})
	if err := paged.Say("help"); second.Status() != 486 || err == nil || !strings.Contains(err.Error(), "486") {
		t.Errorf("the session got %d, and the message %v", second.Status(), err)
	}
	waiting := seat.Find(suite.Dana, rig.InState("ringing"))
	first.HangUp()
	seat.Until("the callback list", waiting, func(call rig.Call) bool { return call.Abandoned && call.Callback.Open })
	rig.Must(t, paged.Send("image/gif", []byte("GIF89a")))
	seat.Find(suite.Sam, func(call rig.Call) bool {
		return slices.ContainsFunc(call.TTY.Messages, func(m calls.Line) bool { return len(m.Attachments) == 1 && m.Attachments[0].ID != "" })
	})
}

func TestBaresipTextsUs(t *testing.T) {
	baresip := testkit.Program(t, "baresip", "baresip-core")
	site := suite.Start(t, rig.Options{Extra: rig.NG911})
	seat, folder := site.Seat("taker1", 1), t.TempDir()
	for name, text := range map[string]string{
		"config":   "sip_listen 127.0.0.1:0\nnet_interface 127.0.0.1\nmodule_path /usr/lib/baresip/modules\nmodule g711.so\nmodule stdio.so\nmodule_app account.so\nmodule_app contact.so\nmodule_app menu.so\n",
		"accounts": "<sip:" + suite.Dana + "@127.0.0.1>;regint=0\n",
		"contacts": "<sip:911@" + site.SIP.String() + ">\n",
	} {
		rig.Must(t, os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600))
	}
	command := exec.Command(baresip, "-f", folder, "-e", "/message fuego en el baño", "-e", "/message second floor")
	_, err := command.StdinPipe() // it shows messages only if it has input to wait on
	rig.Must(t, err)
	phone := rig.Spawn(t, command)
	call := seat.Find(suite.Dana, func(call rig.Call) bool { return call.TTY.Received == "fuego en el baño\nsecond floor\n" })
	seat.Do("answer", call, nil)
	seat.Do("tty", call, rig.Body{"text": "¿Dónde está?"})
	seat.Until("the mark", call, lastMarked(calls.Sent))
	testkit.Eventually(t, "baresip to show the reply", func() bool { return strings.Contains(phone.Output(), "¿Dónde está?") })
}
