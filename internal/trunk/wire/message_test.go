package wire

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/emiago/sipgo/sip"
)

const sound = "INVITE sip:911@192.0.2.1:5060;user=phone SIP/2.0\r\n" +
	"Via: SIP/2.0/UDP [2001:db8::1]:5060;rport;branch=z9hG4bK1;oc-algo=\"loss,rate\", SIP/2.0/TCP b.example\r\n" +
	"From: \"Ann \\\"B\\\"\" <sip:8025550142@a.example;x=y?z=1>;tag=1\r\nTo: tel:911\r\nCall-ID: 1@a\r\nCSeq: 1 INVITE\r\nl: 3\r\n\r\nv=0"

// Whatever is taken can be answered with one message that reads back as the same transaction.
func TestADamagedMessageIsRefusedOrAnsweredSoundly(t *testing.T) {
	const marks = "\r\n \t\"\\<>[]:;,=@?/%0\x00\xff"
	random, taken := rand.New(rand.NewPCG(1, 4475)), 0
	for range 20_000 {
		data := []byte(sound)
		for range 1 + random.IntN(3) {
			at := random.IntN(len(data))
			data = slices.Replace(data, at, at+random.IntN(2), []byte{marks[random.IntN(len(marks))]}[:random.IntN(2)]...)
		}
		d := cutUp(data)
		LooseUser(d.value("From"))
		message, flaw := d.read()
		request, is := message.(*sip.Request)
		if !is {
			continue
		}
		text := sip.NewResponseFromRequest(request, sip.StatusOK, "OK", nil).String()
		if flaw != "" {
			continue
		}
		taken++
		echo := cutUp([]byte(text))
		if len(echo.body) > 0 || echo.flaw != "" || echo.value("Call-ID") != request.CallID().Value() || len(echo.values("From")) != 1 {
			t.Fatalf("%q was answered with %q", data, text)
		}
	}
	if taken < 1000 {
		t.Errorf("only %d messages were taken", taken)
	}
}
