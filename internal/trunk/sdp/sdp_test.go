package sdp_test

import (
	"fmt"
	"net/netip"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/trunk/sdp"
	pion "github.com/pion/sdp/v3"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

const (
	head   = "v=0\nc=IN IP4 192.0.2.1\n"
	crypto = "a=crypto:3 AES_CM_128_HMAC_SHA1_32 inline:AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA"
)

func newSession(secure bool) *sdp.Session {
	s := sdp.NewSession(netip.MustParseAddr("127.0.0.1"), secure)
	s.Ports[sdp.Audio], s.Ports[sdp.Text] = 4000, 4002
	return &s
}

func TestAudioAgreed(t *testing.T) {
	for offer, want := range map[string]string{
		"m=audio 2 RTP/AVP 18 8 0": "192.0.2.1:2 codec 8 event 0",
		"m=audio 2/2 RTP/AVP 0 97 98\na=rtpmap:97 TELEPHONE-EVENT/8000\na=rtpmap:98 telephone-event/48000": "192.0.2.1:2 codec 0 event 97",
		"m=audio 2 RTP/AVP 0\na=rtpmap:101 telephone-event/8000":                                           "192.0.2.1:2 codec 0 event 0",
		"m=audio 0 RTP/AVP 0\nm=audio 4 RTP/AVP 0\nc=IN IP4 192.0.2.9":                                     "192.0.2.9:4 codec 0 event 0",
		"a=inactive\nm=audio 2 RTP/AVP 0":                                                                  "192.0.2.1:2 codec 0 event 0 muted",
		"m=audio 2 RTP/AVP 0\nc=IN IP4 0.0.0.0":                                                            "0.0.0.0:2 codec 0 event 0 muted",
		"m=audio 2 RTP/SAVP 0\n" + crypto:                                                                  "192.0.2.1:2 codec 0 event 0 encrypted",
		"m=audio 2 RTP/AVP 0\n" + crypto:                                                                   "192.0.2.1:2 codec 0 event 0",
		"m=audio 2 RTP/SAVP 0\n" + crypto + "|2^20|1:4\nm=audio 4 RTP/AVP 0":                               "192.0.2.1:2 codec 0 event 0 encrypted",
		"m=audio 2 UDP/TLS/RTP/SAVPF 0":                                                                    "",
		"m=audio 99999 RTP/AVP 0":                                                                          "",
		"m=audio 2 RTP/AVP 0\nc=IN IP4 224.0.0.1/1":                                                        "",
		"m=audio 2 RTP/AVP 0\nc=IN IP6 2001:db8::1":                                                        "",
	} {
		description, err := sdp.Parse([]byte(head + offer))
		if err != nil {
			t.Fatalf("%q: %v", offer, err)
		}
		got := ""
		if far, ok := newSession(false).Answer(description)[sdp.Audio]; ok {
			got = fmt.Sprintf("%s:%d codec %d event %d", far.Addr, far.Port, far.Codecs[0], far.Event) +
				map[bool]string{true: " muted"}[far.Muted()] + map[bool]string{true: " encrypted"}[far.SRTP != nil]
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", offer, got, want)
		}
	}
}

func TestTwoSessionsAgreeWhoeverOffers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		offerer, answerer := newSession(rapid.Bool().Draw(t, "secure")), newSession(false)
		answerer.Secure = offerer.Secure
		wanted := map[string]bool{}
		for range rapid.IntRange(1, 4).Draw(t, "rounds") {
			kind := rapid.SampledFrom([]string{sdp.Audio, sdp.Text}).Draw(t, "kind")
			wanted[kind] = true
			offerer.Offer(kind)
			theirs := answerer.Answer(read(t, offerer))
			ours := offerer.Accept(read(t, answerer))
			if len(ours) != len(wanted) || len(theirs) != len(wanted) || (ours[kind].SRTP != nil) != offerer.Secure {
				t.Fatalf("wanted %v, agreed %v and %v", wanted, ours, theirs)
			}
			if offerer.Secure && string(ours[kind].SRTP.Local) != string(theirs[kind].SRTP.Remote) {
				t.Fatal("the keys differ")
			}
			offerer, answerer = answerer, offerer
		}
	})
}

// read also has a strict parser check what we write.
func read(t *rapid.T, s *sdp.Session) sdp.Description {
	if err := new(pion.SessionDescription).Unmarshal(s.Bytes()); err != nil {
		t.Fatalf("%v in %s", err, s.Bytes())
	}
	description, err := sdp.Parse(s.Bytes())
	if err != nil {
		t.Fatal(err)
	}
	return description
}

func FuzzAnswer(f *testing.F) {
	f.Add(head+"m=audio 2 RTP/SAVP 0 101\na=rtpmap:101 telephone-event/8000\n"+crypto+"\nm=image 9 udptl t38", true)
	f.Add(head+"m=text 2 RTP/AVP 98 100\na=rtpmap:98 t140/1000\na=rtpmap:100 red/1000\na=sendonly", false)
	f.Fuzz(func(t *testing.T, text string, secure bool) {
		offer, err := sdp.Parse([]byte(text))
		if err != nil {
			return
		}
		s := newSession(secure)
		for kind, far := range s.Answer(offer) {
			if secure && far.SRTP == nil || kind == sdp.Audio && len(far.Codecs) == 0 {
				t.Fatalf("agreed to %+v", far)
			}
		}
		answer, err := sdp.Parse(s.Bytes())
		if err != nil || len(answer) != len(offer) || strings.Count(string(s.Bytes()), "\n") != strings.Count(string(s.Bytes()), "\r\n") {
			t.Fatalf("answered %q: %v", s.Bytes(), err)
		}
	})
}
