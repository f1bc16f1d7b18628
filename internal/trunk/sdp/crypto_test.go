package sdp_test

import (
	"encoding/json"
	"fmt"
	"net/netip"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/trunk/sdp"
)

func parse(t *testing.T, text string) sdp.Description {
	t.Helper()
	description, err := sdp.Parse([]byte(head + text))
	if err != nil {
		t.Fatalf("%q: %v", text, err)
	}
	return description
}

func TestG711IsTakenOnAnyPayloadType(t *testing.T) {
	for offer, want := range map[string]string{
		"18 96\na=rtpmap:96 PCMU/8000\na=gpmd:96 vbd=yes": "RTP/AVP 96\r\na=rtpmap:96 PCMU/8000",
		"118\na=rtpmap:118 pcma/8000/1":                   "RTP/AVP 118\r\na=rtpmap:118 PCMA/8000",
		"96 8\na=rtpmap:96 PCMU/8000":                     "RTP/AVP 8\r\na=rtpmap:8 PCMA/8000",
		"96\na=rtpmap:96 PCMU/16000":                      "m=audio 0 ",
		"96\na=rtpmap:96 PCMU/8000/2":                     "m=audio 0 ",
		"18\na=rtpmap:96 PCMU/8000":                       "m=audio 0 ",
	} {
		s := newSession(false)
		if s.Answer(parse(t, "m=audio 2 RTP/AVP "+offer)); !strings.Contains(string(s.Bytes()), want) {
			t.Errorf("%q was answered with %q", offer, s.Bytes())
		}
	}
}

func TestAnAnswerWithNumbersOfItsOwnIsHeardOnBoth(t *testing.T) {
	s := newSession(false)
	s.Offer(sdp.Audio, sdp.Text)
	agreed := s.Accept(parse(t, "m=audio 2 RTP/AVP 97 96\na=rtpmap:97 PCMA/8000\na=rtpmap:96 telephone-event/8000\na=rtcp:9 IN IP4 192.0.2.5\n"+
		"m=text 4 RTP/AVP 111\na=fmtp:111 x=1; CPS=6\na=rtpmap:111 t140/1000"))
	voice, text := agreed[sdp.Audio], agreed[sdp.Text]
	if formats := voice.Formats(); voice.Payload(0) != 97 || formats[97] != media.PCMA || formats[96] != media.Events || formats[101] != media.Events {
		t.Errorf("sends on %d and takes %v", voice.Payload(0), formats)
	}
	if text.T140 != 111 || text.Own.T140 != 98 || text.CPS != 6 || voice.ControlPort != 9 || voice.ControlAddr.String() != "192.0.2.5" {
		t.Errorf("agreed to %+v", agreed)
	}
}

func TestTheFormsOfACryptoAttribute(t *testing.T) {
	key := "inline:" + strings.Repeat("A", 40)
	const plain = "{[] [] 0 {false false false}}"
	for attributes, want := range map[string]string{
		key + "|2^31": "1 " + plain, key + "|1048576 WSH=128 FEC_ORDER=FEC_SRTP -X=1 KDR=0": "1 " + plain,
		key + "|2^31|1:1":                   "1 {[1] [] 0 {false false false}}",
		key + "|258:4 KDR=20":               "1 {[0 0 1 2] [] 20 {false false false}}",
		key + "|1:1;" + key + "|2^9|2:1":    "1 {[1] [{[2] [" + strings.Repeat("0 ", 29) + "0]}] 0 {false false false}}",
		key + " UNENCRYPTED_SRTCP":          "1 {[] [] 0 {false false true}} UNENCRYPTED_SRTCP",
		key + " UNENCRYPTED_SRTP":           "1 {[] [] 0 {true false false}} UNENCRYPTED_SRTP",
		key + " UNHEARD_OF":                 "1 " + plain,
		key + " UNHEARD_OF\nNEXT":           "2 " + plain,
		key + " UNAUTHENTICATED_SRTP\nNEXT": "2 " + plain,
		key + "\nNEXT":                      "1 " + plain,
		key + "AAAA":                        "",
		key + "|256:1":                      "",
		key + "|1:129":                      "",
		key + "|1:1;" + key + "|1:1":        "",
		key + ";" + key:                     "",
		key + " KDR=25":                     "",
	} {
		s, got := newSession(false), ""
		offer := "m=audio 2 RTP/SAVP 0\na=crypto:1 AES_CM_128_HMAC_SHA1_80 " + strings.Replace(attributes, "NEXT", "a=crypto:2 AES_CM_128_HMAC_SHA1_32 "+key, 1)
		if far, ok := s.Answer(parse(t, offer))[sdp.Audio]; ok {
			_, ours, _ := strings.Cut(string(s.Bytes()), "inline:")
			waivers, _, _ := strings.Cut(ours[40:], "\r")
			got = fmt.Sprint(s.Lines[0].CryptoTag, " ", far.SRTP.Terms, waivers)
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", attributes, got, want)
		}
	}
	if len(newSession(true).Answer(parse(t, "m=audio 2 RTP/SAVP 0\n"+crypto+" UNENCRYPTED_SRTP"))) > 0 {
		t.Error("a trunk that requires SRTP took it unencrypted")
	}
}

func TestOnlyAStreamThatMovesGetsANewKey(t *testing.T) {
	s := newSession(false)
	answer := func(text string) func() { return func() { s.Answer(parse(t, text+"\n"+crypto)) } }
	answer("m=audio 2 RTP/SAVP 0")()
	for _, step := range []struct {
		what string
		do   func()
		want bool
	}{
		{"a refresh", answer("m=audio 2 RTP/SAVP 0"), false},
		{"a hold", answer("m=audio 2 RTP/SAVP 0\nc=IN IP4 0.0.0.0"), false},
		{"its end", answer("m=audio 2 RTP/SAVP 0"), false},
		{"our offer", func() { s.Offer() }, false},
		{"their new port", answer("m=audio 4 RTP/SAVP 0"), true},
		{"their new address", answer("m=audio 4 RTP/SAVP 0\nc=IN IP4 192.0.2.2"), true},
		{"our new address", func() { s.Addr = netip.MustParseAddr("127.0.0.2"); s.Offer() }, true},
		{"that offer again", func() { s.Offer() }, false},
	} {
		before := string(s.Lines[0].Key)
		saved, _ := json.Marshal(s) // each step follows a restart
		if s = new(sdp.Session); json.Unmarshal(saved, s) != nil {
			t.Fatalf("cannot read %s", saved)
		}
		if step.do(); string(s.Lines[0].Key) != before != step.want {
			t.Errorf("%s: a new key is %v", step.what, !step.want)
		}
	}
}
