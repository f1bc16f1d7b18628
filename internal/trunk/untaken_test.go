package trunk

import (
	"log/slog"
	"net/netip"
	"strings"
	"testing"
	"time"
)

func startNotingUntaken(t *testing.T) (*center, *record[string]) {
	noted := &record[string]{}
	return start(t, kindSIP, patient, func(o *Options) {
		o.Untaken = func(offer Offer, why string) { noted.add(offer.Group + " " + offer.ANI.Number + " " + why) }
	}), noted
}

func next(t *testing.T, noted *record[string]) string {
	t.Helper()
	return noted.take(t, "a report", func(string) bool { return true })
}

func TestABrokenInviteIsReportedOnceWithItsNumber(t *testing.T) {
	c, noted := startNotingUntaken(t)
	p := c.peer()
	for _, damage := range [][3]string{
		{"CSeq: 1 INVITE", "CSeq: one INVITE", "its CSeq header is unreadable"},
		{"CSeq: 1 INVITE", "CSeq: 1 BYE", "its CSeq header names another method"},
		{"Call-ID:", "Call-Me:", "it has no Call-ID header"},
		{"From: <", `From: "<`, "its From header is unreadable"},
		{"Max-Forwards: 70", "no colon", "a line of it is no header"},
		{"Content-Length: ", "Content-Length: 9", "it was cut short"},
		{"Content-Length: ", "Content-Length: 9999", "it is too large"},
		{"Content-Length: ", "l: 1\r\nContent-Length: ", "its Content-Length header is unreadable"},
		{"Via:", "Way:", "it has no Via header"},
		{"Via: SIP/2.0/", "Via: ", "its Via header is unreadable"},
		{"INVITE sip:", "INVITE ", "its first line is unreadable"},
		{"INVITE sip", "\x00\xff sip", "its first line is unreadable"},
		{"\r\nCall-ID", ";tag=theirs\r\nCall-ID", "its To header names a call that was never here"},
	} {
		text := strings.Replace(p.newCall(number).text("INVITE", p.audio.sdp()), damage[0], damage[1], 1)
		for range 3 {
			p.write(text)
		}
		p.never("SIP/2.0 18")
		same(t, "the report", next(t, noted), "911 "+number+" "+damage[2])
		same(t, "the count of repeats", len(noted.all()), 0)
	}
}

func TestHalfANumberIsNoNumber(t *testing.T) {
	c, noted := startNotingUntaken(t)
	p := c.peer()
	p.write("INVITE sip:911@x SIP/2.0\r\nFrom: <tel:80255501")
	same(t, "the report", next(t, noted), "911 0000000000 it was cut short")
}

func TestAnInviteLostOnAConnectionIsReported(t *testing.T) {
	c, noted := startNotingUntaken(t)
	p := c.tcpPeer()
	p.call(number, "Subject: "+strings.Repeat("x", 100<<10))
	same(t, "the report of huge headers", next(t, noted), "911 "+number+" it is too large")
	p.newCall(number).ask("INVITE", 413, strings.Repeat("x", 200<<10))
	same(t, "the report of a huge body", next(t, noted), "911 "+number+" it is too large")
	for _, end := range []string{"Contact:", "m=audio"} {
		p := c.tcpPeer()
		text, _, _ := strings.Cut(p.newCall(number).text("INVITE", p.audio.sdp()), end)
		p.write(text)
		_ = p.conn.Close()
		same(t, "the report of a cut at "+end, next(t, noted), "911 "+number+" it was cut short")
	}
}

func TestWhatWasNoNewCallIsNotReported(t *testing.T) {
	c, noted := startNotingUntaken(t)
	p, stranger := c.peer(), newPeer(t, netip.MustParseAddr("127.0.0.5"))
	stranger.server = c.Addr()
	stranger.call(number, "no colon").response("INVITE", 403)
	p.newCall(number).ask("OPTIONS", 400, "", "no colon")
	k, _ := c.talk(p)
	k.ask("INVITE", 400, p.audio.sdp(), "no colon")
	k.ask("BYE", 200, "")
	k.ask("INVITE", 481, p.audio.sdp())
	p.never("BYE")
	same(t, "the count of reports", len(noted.all()), 0)
}

func TestAPanicInTakingACallIsReported(t *testing.T) {
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.DiscardHandler))
	c, noted := startNotingUntaken(t)
	c.peer().call(number, "P-Asserted-Identity: panic <tel:"+number+">")
	same(t, "the report", next(t, noted), "911 "+number+" the server met a fault of its own")
}

func TestAFloodOfBrokenInvitesIsBoundedAndHidesNoCaller(t *testing.T) {
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.DiscardHandler))
	s, began, passed := newRepeatFilter(), time.Now(), 0
	for attempt := range 100_000 { // a thousand a second
		if s.passes(uint64(attempt), false, began.Add(time.Duration(attempt)*time.Millisecond)) {
			passed++
		}
	}
	same(t, "the count let through", passed, untakenBurst+99)
	same(t, "whether old ones are forgotten", len(s.seen) <= 61, true)
	same(t, "whether a caller with a number passes", s.passes(1<<40, true, began.Add(100*time.Second)), true)
}
