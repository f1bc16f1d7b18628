package text

import (
	"fmt"
	"net"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// keyEar notes whether it has heard both tones of the key 5.
type keyEar struct{ heard atomic.Bool }

func (e *keyEar) WriteFrame(frame *audio.Frame) {
	if audio.ToneLevel(frame[:], 770) > -20 && audio.ToneLevel(frame[:], 1336) > -20 {
		e.heard.Store(true)
	}
}

func TestACallersKeysAreHeardKeptAndPassedOnOverAPoorLine(t *testing.T) {
	site := suite.Start(t, rig.Options{Phones: true})
	seat, caller := site.Seat("taker1", 1), site.Call(suite.Dana)
	call := seat.Answer(suite.Dana)
	seat.Do("transfer", call, rig.Body{"to": suite.Agency})
	phone, police := site.Dialed("1"), site.Dialed(suite.Agency)
	site.Expect("the conference", rig.Together(caller, phone, police))
	pressed := func(want string) {
		t.Helper()
		seat.Until("the keys "+want, call, func(c rig.Call) bool { return strings.HasSuffix(c.Parties[0].Keys, want) })
	}

	caller.Use(audio.Loop(slices.Concat(audio.KeyTone('8', audio.Rate/4, -12), make([]int16, audio.Rate/4))), nil)
	pressed("8")
	caller.Use(nil, nil)
	var ear keyEar
	phone.Use(nil, &ear)
	caller.Audio().SendDigits("5#")
	pressed("85#")
	suite.Keys(t, police, "5#")
	testkit.Eventually(t, "the call taker to hear the key", ear.heard.Load)

	caller.Lose(5)
	poor := seat.Until("a poor line", call, func(c rig.Call) bool { return c.Parties[0].Quality.PoorIn && c.Parties[0].Quality.Lost > 0 })
	seat.Do("drop", call, nil)
	caller.HangUp()
	seat.Until("the last figures", call, func(c rig.Call) bool {
		return c.State == "ended" && c.Parties[0].Quality.Packets >= poor.Parties[0].Quality.Packets && c.Parties[1].Quality.Packets > 0
	})
	suite.PageShows(t, site.Seat("super", 9), "/calls/"+call.ID, "Caller pressed #", "% loss")
}

// textScreen is what a party has been sent.
type textScreen struct {
	mu   sync.Mutex
	text string
}

func screenOf(party *rig.Party) *textScreen {
	s := &textScreen{}
	party.OnText(func(text string) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.text += text
	})
	return s
}

func (s *textScreen) shows(t *testing.T, want string) {
	t.Helper()
	testkit.Eventually(t, "the text "+want, func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		return strings.Contains(s.text, want)
	})
}

func TestTextGoesWithATransferBothWaysAndACrashLeavesAMark(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	seat, caller := site.Seat("taker1", 1), site.Place(sim.CallSpec{From: suite.Dana, Text: true})
	callers, call := screenOf(caller), seat.Answer(suite.Dana)
	caller.SendText("he fell\n")
	seat.Until("the caller's text", call, suite.Received("he fell"))
	seat.Do("transfer", call, rig.Body{"to": rig.Unanswered})
	police := site.Dialed(rig.Unanswered)
	agencys := screenOf(police)
	police.Answer()
	agencys.shows(t, "he fell\n")

	seat.Do("tty", call, rig.Body{"text": "Police are on.\n"})
	callers.shows(t, "Police are on.\n")
	agencys.shows(t, "he fell\n[911] Police are on.\n")
	seat.Until("it to count as sent", call, func(c rig.Call) bool { return strings.Contains(c.TTY.Review, "Police are on.") })
	police.SendText("Breathing?")
	callers.shows(t, "] Breathing?")
	caller.SendText("he is ")
	agencys.shows(t, "[Caller] he is ")
	seat.Until("the whole conversation", call, func(c rig.Call) bool {
		return c.TTY.Review == "he fell\nPolice are on.\nBreathing?\nhe is " && c.TTY.Waiting == "" && c.Parties[1].Text == calls.TextOpen
	})

	site.Server.Kill()
	site.Restart()
	seat.Until("the mark", call, suite.Received(calls.LostText))
	agencys.shows(t, calls.LostText)
	caller.SendText("breathing")
	agencys.shows(t, "breathing")
}

func TestACallerWhoTypesRingsAgainIfTheAgencyAnswersWithoutText(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	agencyLine, err := net.ListenPacket("udp", "127.0.0.1:0")
	rig.Must(t, err)
	defer agencyLine.Close()
	site.Edit(site.Exchange().String(), agencyLine.LocalAddr().String())
	site.Restart()
	seat, caller := site.Seat("taker1", 1), site.Place(sim.CallSpec{From: suite.Dana, Text: true})
	call := seat.Answer(suite.Dana)
	caller.SendText("help")
	seat.Until("the caller's text", call, suite.Received("help"))
	seat.Do("transfer", call, rig.Body{"to": suite.Agency})
	seat.Do("release", call, nil)

	invite := make([]byte, 1<<16)
	rig.Must(t, agencyLine.SetReadDeadline(time.Now().Add(30*time.Second)))
	size, from, err := agencyLine.ReadFrom(invite)
	rig.Must(t, err)
	head, _, _ := strings.Cut(string(invite[:size]), "\r\n\r\n")
	copied := strings.Join(regexp.MustCompile(`(?m)^(Via|From|Call-ID|CSeq): .*\n`).FindAllString(head, -1), "")
	const voiceOnly = "v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 0.0.0.0\r\nt=0 0\r\nm=audio 9 RTP/AVP 0\r\nm=text 0 RTP/AVP 98\r\n"
	_, err = agencyLine.WriteTo(fmt.Appendf(nil, "SIP/2.0 200 OK\r\n%sTo: <sip:%s@%s>;tag=1\r\nContact: <sip:%[3]s>\r\n"+
		"Content-Type: application/sdp\r\nContent-Length: %d\r\n\r\n%s", copied, suite.Agency, agencyLine.LocalAddr(), len(voiceOnly), voiceOnly), from)
	rig.Must(t, err)
	seat.Until("the call to come back", call, func(c rig.Call) bool {
		return c.State == "ringing" && strings.Contains(c.RingReason, "text") && c.Parties[1].Text == calls.TextDeclined
	})
}

func TestALineWithNoAudioIsCalledBackAndLateTextReachesTheSecond(t *testing.T) {
	site := suite.Start(t, rig.Options{Phones: true})
	seat, caller := site.Seat("taker1", 1), site.Call(suite.Dana)
	caller.Mute()
	call := seat.Answer(suite.Dana)
	seat.Until("no audio", call, func(c rig.Call) bool { return c.NoCallerAudio })
	seat.Do("callback", call, nil)
	again := site.Dialed(suite.Dana)
	site.Expect("the second line", rig.Together(again, site.Dialed("1")))
	if caller.IsEnded() || again.From() == suite.Dana {
		t.Errorf("the first line has ended, or the second is from %s", again.From())
	}

	// Text that opens now is offered to those already on the call.
	caller.OpenText()
	seat.Until("text on the second line", call, func(c rig.Call) bool { return c.Parties[1].Text == calls.TextOpen })
}

func TestTheDemoHasACallerWhoPressesKeysAndAPoorLine(t *testing.T) {
	suite.APILane.Join(t)
	_, url := rig.ServeDemo(t, suite.Program)
	seat := &rig.Seat{URL: url, T: t}
	_, session := seat.Try(http.MethodPost, "/api/v1/session", rig.Body{"username": "taker1", "password": "millbrook", "position": 1})
	seat.Token = strings.Split(string(session), `"`)[3]
	for _, s := range [][2]string{{"keys", "pressed"}, {"poor-line", "you may miss words"}} {
		if status, reply := seat.Try(http.MethodPost, "/training", rig.Body{"do": "call", "what": s[0]}); status != http.StatusOK {
			t.Fatalf("%s: %d %s", s[0], status, reply)
		}
		call := seat.Answer("8025550133")
		seat.Until(s[0], call, func(c rig.Call) bool { return c.Parties[0].Keys != "" || s[0] != "keys" })
		suite.PageShows(t, seat, "/", s[1])
		seat.Do("release", call, nil)
	}
}
