package msrp

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestChunksAreJoinedAndEachKindOfRequestIsAnswered(t *testing.T) {
	c := start(t)
	p := c.bound()
	p.chunk("200", "a", "4-5/5", "\xb1o", '$')
	p.chunk("200", "b", "1-*/*", "never mind", '+')
	p.chunk("200", "b", "11-*/*", "", '#')
	p.chunk("200", "a", "1-3/5", "ba\xc3", '+')
	p.chunk("200", "a", "4-5/5", "\xb1o", '$')            // only its end comes again
	p.chunk("200", "c", "1-16/16", "Hi, I'm Alice!", '$') // RFC 4975's own example miscounts so
	p.ask("424", "NICKNAME", "", '$', "Use-Nickname: bare")
	p.ask("200", "NICKNAME", "", '$', `Use-Nickname: "Ann "`)
	p.ask("501", "AUTH", "", '$')
	p.ask("200", "SEND", "help", '$', "Message-ID: d", "Success-Report: yes")
	p.next(" REPORT\r\nTo-Path: "+theirs, "Message-ID: d\r\n", "Byte-Range: 1-4/4", "Status: 000 200 OK")
	p.write("none", "SEND", "one", '$', "Failure-Report: no")
	p.write("partial", "SEND", "two", '$', "Failure-Report: partial")
	p.write("report", "REPORT", "", '$', "Message-ID: x", "Status: 000 200 OK")
	p.to = "msrp://127.0.0.1:1/guess;tcp"
	p.ask("481", "SEND", "lost", '$', "Failure-Report: partial")
	p.to = "sip:911"
	p.ask("400", "SEND", "lost", '$')
	c.expect("got baño", "got Hi, I'm Alice!", "Ann got help", "Ann got one", "Ann got two")
}

func TestAMessageIsAnsweredOnlyAsItsReceiverSays(t *testing.T) {
	c := start(t, func(_ *Config, o *Options) {
		o.Receive = func(m Message) (int, string) { return map[string]int{"full": StatusStop}[string(m.Body)], "Full" }
	})
	p := c.bound()
	p.write("unsaved", "SEND", "the server is stopping", '$', "Success-Report: yes")
	p.ask("413", "SEND", "full", '$')
}

func TestTheEndOfAMessageThatAnEarlierProcessBeganIsNotAcknowledged(t *testing.T) {
	c := start(t, func(_ *Config, o *Options) { o.ID = "kept" })
	p := c.bound()
	p.chunk("413", "a", "3-4/4", "lp", '$')
	p.chunk("200", "a", "1-2/4", "he", '+')
	p.chunk("200", "a", "3-4/4", "lp", '$')
	c.expect("refused "+unfinished, "got help")
}

func TestOurMessagesAreChunkedMarkedAndSentAgainOnANewConnection(t *testing.T) {
	c := start(t)
	c.say("long", strings.Repeat("x", chunkSize+1))
	p := c.dial()
	p.write("bind", "SEND", "", '$', "Failure-Report: no")
	p.next("Byte-Range: 1-2048/2049", "+\r\n")
	p.next("Byte-Range: 2049-2049/2049")
	_ = p.Close()
	testkit.Eventually(t, "the loss to be noticed", func() bool { return !c.Linked() })

	p = c.dial()
	p.write("bind", "SEND", "", '$', "Failure-Report: no")
	first, second := p.next("Message-ID: long", "Byte-Range: 1-2048"), p.next("Message-ID: long")
	p.write(second, "200 OK", "", '$')
	p.ask("200", "SEND", "", '$')
	c.expect()
	p.write(first, "200 OK", "", '$')
	p.write("r", "REPORT", "", '$', "Message-ID: long", "Status: 000 408 Late")
	c.expect("long:", "long:the network could not deliver it")

	c.say("no", "a")
	p.write(p.next("Message-ID: no"), "415 What", "", '$')
	c.expect("no:the network refused it (415)")
	c.say("late", "b")
	late := p.next("Message-ID: late")
	c.pass(1)
	p.write(late, "200 OK", "", '$')
	c.expect("late:the network did not confirm it", "late:")
	c.say("end", "c")
	c.Close()
	c.expect("end:the session ended first")
}

func TestASessionStaysOnALiveConnectionAndLeavesADeadOne(t *testing.T) {
	c := start(t)
	first, second := c.bound(), c.dial()
	second.write("second", "SEND", "mine", '$')
	first.write(first.next(" SEND"), "200 OK", "", '$')
	second.next("MSRP second 506 ")

	c = start(t, func(config *Config, _ *Options) { config.Patience = 15 * time.Second })
	c.bound()
	second = c.dial()
	second.ask("200", "SEND", "back", '$')
	c.say("m", "hello")
	second.next("hello")
}

func TestSessionsShareAConnection(t *testing.T) {
	c := start(t)
	other := c.endpoint.Open(c.options.with(""))
	p := c.bound()
	p.to = other.URI()
	p.ask("200", "SEND", "other", '$')
	other.Close()
	p.ask("481", "SEND", "late", '$')
	p.to = c.URI()
	p.ask("200", "SEND", "first", '$')
	c.expect("got other", "got first")
}

func (o Options) with(id string) Options {
	o.ID = id
	return o
}

func TestEachLimitOnAMessageIsRefusedAtOnceAndTheSessionGoesOn(t *testing.T) {
	c := start(t)
	p := c.bound()
	// The refusal comes before any of the body has.
	_, _ = fmt.Fprint(p, p.head("huge", "SEND", "Message-ID: a", "Byte-Range: 1-*/999999999999", "Content-Type: image/png")+"\r\n")
	p.next("MSRP huge 413 ")
	_, _ = fmt.Fprint(p, "data\r\n-------huge+\r\n")
	p.chunk("413", "a", "5-8/*", "more", '+')
	p.chunk("413", "b", "1-*/*", strings.Repeat("x", MaxMessage+1), '$')
	p.chunk("400", "c", "one to two", "x", '$')
	c.expect("refused "+tooLarge, "refused "+tooLarge, "refused a message with a malformed Byte-Range or Message-ID")

	for n := 1; n < maxChunks; n++ {
		p.write("tiny", "SEND", "x", '+', "Message-ID: d", fmt.Sprintf("Byte-Range: %d-%[1]d/*", n), "Failure-Report: partial")
	}
	p.chunk("413", "d", fmt.Sprintf("%d-*/*", maxChunks), "x", '+')
	for n := range maxPartial {
		p.chunk("200", fmt.Sprint("open", n), "1-1/2", "x", '+')
	}
	p.chunk("413", "e", "1-1/2", "x", '+')
	p.chunk("200", "f", "1-4/4", "help", '$')
	c.expect("refused a message in over 8192 chunks", "refused over 8 unfinished messages at once", "got help")

	c.pass(4)
	p.next(" REPORT", "Status: 000 408")
	c.expect(strings.Split(strings.Repeat(",refused "+unfinished, maxPartial)[1:], ",")...)
	if used := c.endpoint.budget.used.Load(); used != 0 {
		t.Errorf("%d bytes are still claimed", used)
	}
}

func TestPicturesCannotUseUpMemoryOrCrowdOutWords(t *testing.T) {
	c := start(t)
	p, picture := c.bound(), strings.Repeat("x", 8<<20)
	status := "200"
	for n := range maxHeld / len(picture) {
		if (n+2)*len(picture) > maxHeld { // a chunk counts twice as it joins its message
			status = "413"
		}
		p.chunk(status, fmt.Sprint(n), "1-*/*", picture, '+')
	}
	c.endpoint.budget.used.Add(maxHeld)
	p.chunk("200", "words", "1-2/4", "he", '+')
	p.chunk("200", "words", "3-4/4", "lp", '$')
	c.expect("refused "+noRoom, "got help")
}

func TestAConnectionThatBreaksTheFramingIsToldAndClosed(t *testing.T) {
	c := start(t)
	for want, headers := range map[string][]string{
		"400 a header line is over 4096 bytes": {"X: " + strings.Repeat("x", maxLine)},
		"400 it has over 32 header lines":      strings.Fields(strings.Repeat("X:y ", maxHeaders)),
	} {
		p := c.dial()
		p.write("abcd", "SEND", "", '$', headers...)
		p.next(want)
		p.isClosed()
	}
	p := c.dial()
	_, _ = fmt.Fprint(p, "GET / HTTP/1.1\r\n")
	p.isClosed()
	c.bound()
}

func TestOnlyPeersConnectAndIdleConnectionsKeepNobodyOut(t *testing.T) {
	start(t, func(config *Config, _ *Options) { config.Trusted = func(netip.Addr) bool { return false } }).dial().isClosed()
	start(t, func(_ *Config, o *Options) { o.Listed = func(netip.Addr) bool { return false } }).dial().ask("481", "SEND", "", '$')

	c := start(t, func(config *Config, _ *Options) { config.MaxConnections = 1 })
	idle := c.dial()
	p := c.bound()
	idle.isClosed()
	c.dial().isClosed()
	c.pass(100)
	p.ask("200", "SEND", "still here", '$')
	c.Close()
	c.pass(1)
	p.isClosed()
}

func TestAFrameThatStallsClosesItsConnection(t *testing.T) {
	c := start(t, func(config *Config, _ *Options) { config.Patience = 60 * time.Millisecond })
	p := c.dial()
	_, _ = fmt.Fprint(p, p.head("abcd", "SEND")+"\r\nhalf")
	p.isClosed()
}
