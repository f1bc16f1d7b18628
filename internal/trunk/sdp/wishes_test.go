package sdp

import (
	"net/netip"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

const audioOffer = "v=0\r\nc=IN IP4 127.0.0.1\r\nm=audio 4000 RTP/AVP 0 113\r\n"

func TestLanguagesComeInTheCallersOrder(t *testing.T) {
	got := Languages([]byte(audioOffer + "a=hlang-recv:en ES <b>\r\na=hlang-send:es eu *\r\nm=video 4002 RTP/AVP 31\r\na=hlang-send:ase\r\n"))
	if !slices.Equal(got, []string{"es", "eu", "ase", "en"}) {
		t.Errorf("got %q", got)
	}
}

// checkMirror answers any offer as a mirror, which must stay a sound answer.
func checkMirror(t rapid.TB, data []byte) {
	if tags := Languages(data); len(tags) > maxLanguages || strings.ContainsAny(strings.Join(tags, ""), " <\r\n") {
		t.Errorf("the languages are %q", tags)
	}
	offer, err := Parse(data)
	if err != nil {
		return
	}
	session := NewSession(netip.MustParseAddr("127.0.0.1"), false)
	session.Ports[Audio], session.Ports[Text] = 5000, 5002
	session.Answer(offer)
	loopbacks := Loopbacks(data)
	answer := AsMirror(session.Bytes(), loopbacks)
	lines, err := Parse(answer)
	mirrors := 0
	for _, line := range lines {
		if _, wanted := loopbacks[line.Kind]; wanted && line.Port != 0 {
			mirrors++
		}
	}
	if err != nil || len(lines) != len(offer) || strings.Count(string(answer), "\r\na=loopback-mirror\r\n") != mirrors {
		t.Errorf("%q is answered %q (%v)", data, answer, err)
	}
}

func TestAMirrorsAnswerIsSoundWhateverIsOffered(t *testing.T) {
	line := rapid.SampledFrom([]string{
		"a=loopback-source", "a=loopback-mirror", "a=loopback:rtp-pkt-loopback rtp-media-loopback", "a=loopback:rtp-pkt-loopback", "a=loopback:x",
		"a=rtpmap:113 rtploopback/8000", "a=rtpmap:300 encaprtp/8000", "m=text 4002 RTP/AVP 98", "a=rtpmap:98 t140/1000", "m=video 4004 RTP/AVP 31",
		"m=audio 0 RTP/AVP 0", "a=hlang-send:es",
	})
	rapid.Check(t, func(t *rapid.T) {
		checkMirror(t, []byte(audioOffer+strings.Join(rapid.SliceOfN(line, 0, 10).Draw(t, "lines"), "\r\n")))
	})
}

func FuzzWishes(f *testing.F) {
	f.Add([]byte(audioOffer + "a=loopback-source\r\na=loopback:rtp-pkt-loopback\r\na=rtpmap:113 encaprtp/8000\r\na=hlang-send:es\r\n"))
	f.Fuzz(func(t *testing.T, data []byte) { checkMirror(t, data) })
}
