package trunk

import (
	"log/slog"
	"strings"
	"testing"
)

type logged struct{ record[string] }

func (l *logged) Write(line []byte) (int, error) {
	l.add(string(line))
	return len(line), nil
}

func TestMalformedMessagesHarmNoCallAndReachNoLog(t *testing.T) {
	log := &logged{}
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.NewTextHandler(log, &slog.HandlerOptions{Level: slog.LevelDebug})))

	c := start(t, kindSIP)
	for _, p := range []*peer{c.peer(), c.tcpPeer()} {
		live, leg := c.talk(p)
		for _, damage := range []struct {
			old, new string
			refused  bool // else dropped
		}{
			{"CSeq: 1 INVITE", "CSeq: one INVITE", true},
			{"CSeq: 1 INVITE", "CSeq: 1 BYE", true},
			{"Call-ID:", "Call-Me:", true},
			{"From: <", `From: "<`, true},
			{"To: <sip:911@127.0.0.1:", "To: <sip:911@[:", true},
			{"Max-Forwards: 70", "no colon " + number, true},
			{"Content-Length: ", "Content-Length: -", true},
			{"Via:", "Way:", false},
			{"INVITE sip", "\x00\xff sip", false},
			{"INVITE sip", "SIP/2.0 200 sip", false},
		} {
			p.write(strings.Replace(p.newCall(number).text("INVITE", p.audio.sdp()), damage.old, damage.new, 1))
			if damage.refused {
				p.inbox.take(t, "400 for "+damage.new, func(m message) bool { return strings.HasPrefix(m.first, "SIP/2.0 400") })
			}
			live.ask("OPTIONS", 200, "")
		}
		same(t, "the count of offers", len(c.offers.all()), 0)
		c.bothWays(leg, p.audio, live.ask("INVITE", 200, p.audio.sdp()))
	}
	c.stillUp()
	if text := strings.Join(log.all(), ""); strings.Contains(text, number) {
		t.Errorf("the caller's number was logged: %s", text)
	}
}

func TestOversizeMessagesLeaveTheConnectionUsable(t *testing.T) {
	c := start(t, kindSIP)
	p := c.tcpPeer()
	p.newCall(number).ask("INVITE", 413, strings.Repeat("x", 200<<10))
	p.call(number, "Subject: "+strings.Repeat("x", 100<<10))
	p.call("8025550143").response("INVITE", 183)
	same(t, "the first number offered", c.offer().ANI.Number, "8025550143")
}

func TestFaultsInWhatACallCanDoWithoutStillRing(t *testing.T) {
	c := start(t, kindSIP)
	p := c.peer()
	for _, header := range []string{
		"Max-Forwards: many", "Record-Route: <", "P-Asserted-Identity: \"", "Session-Expires: 99999999999999999999",
		"Require: precondition", "Content-Type: multipart/mixed", "Content-Type:",
	} {
		_, leg := c.talk(p, header)
		leg.HangUp()
		p.reply(p.request("BYE"), 200, "")
	}
	k := p.newCall(number)
	k.write(strings.Replace(k.text("INVITE", "m=audio"), "Contact: <", "Contact: \"<", 1))
	o := c.offer()
	same(t, "the fault", o.Fault, "no usable audio offered")
	c.answer(k, o.leg)
}

func TestPanicInOneCallHarmsNoOther(t *testing.T) {
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.DiscardHandler))
	c := start(t, kindSIP)
	live, _ := c.talk(c.peer())
	c.peer().call(number, "P-Asserted-Identity: panic <tel:"+number+">").response("INVITE", 500)
	live.ask("OPTIONS", 200, "")
	c.stillUp()
}
