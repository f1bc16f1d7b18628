package sdp

import (
	"net/netip"
	"strings"
	"testing"
)

const chatOffer = "v=0\r\nc=IN IP4 192.0.2.1\r\nm=message 7654 TCP/MSRP *\r\na=path:msrp://192.0.2.1:7654/theirs;tcp\r\n"

func chatSession() Session {
	s := NewSession(netip.MustParseAddr("192.0.2.2"), false)
	s.Ports[Message], s.Chat.Path = 2855, "msrp://192.0.2.2:2855/ours;tcp"
	return s
}

func TestWhoOpensAChatsConnection(t *testing.T) {
	for setup, dials := range map[string][2]bool{ // as the answerer, and as the offerer
		"": {false, true}, "a=setup:active": {false, false}, "a=setup:passive": {true, true}, "a=setup:actpass": {false, true}, "a=setup:holdconn": {false, false},
	} {
		s := chatSession()
		far, _ := Parse([]byte(chatOffer + setup))
		answering := s.Answer(far)[Message]
		s.Offer(Audio, Message)
		if offering := s.Accept(far)[Message]; answering.Dials() != dials[0] || offering.Dials() != dials[1] || len(s.Lines) != 1 {
			t.Errorf("%q: we dial %v and %v, having offered\n%s", setup, answering.Dials(), offering.Dials(), s.Bytes())
		}
	}
}

func TestOnlyWhatASideListsIsSentToIt(t *testing.T) {
	const plain, notice = "text/plain", "application/im-iscomposing+xml"
	for _, c := range []struct {
		accept, inside, kind string
		takes, wrapped       bool
	}{
		{"message/cpim text/plain", "", plain, true, true},
		{"text/plain message/cpim", "*", plain, true, false},
		{"text/*", "", plain, true, false},
		{"message/cpim", "", plain, true, true},
		{"message/cpim", "image/*", plain, false, false},
		{"", "", plain, true, false},
		{"message/cpim text/plain", "", notice, false, false},
		{"text/plain message/cpim", "*", notice, true, true},
	} {
		if takes, wrapped := (Chat{Accept: c.accept, Wrapped: c.inside}).Takes(c.kind); takes != c.takes || wrapped != c.wrapped {
			t.Errorf("%+v: got %v, %v", c, takes, wrapped)
		}
	}
}

func FuzzChatAnswer(f *testing.F) {
	f.Add(chatOffer + "a=setup:passive\r\na=chatroom:nickname\r\na=max-size:100\r\na=accept-types:message/cpim\r\nm=audio 9 RTP/AVP 0\r\n")
	f.Fuzz(func(t *testing.T, text string) {
		offer, err := Parse([]byte(text))
		if err != nil {
			return
		}
		s := chatSession()
		far, agreed := s.Answer(offer)[Message]
		answer, err := Parse(s.Bytes())
		if err != nil || len(answer) != len(offer) || agreed != strings.Contains(string(s.Bytes()), "\na=path:") || strings.ContainsAny(far.Chat.Path, "\r\n") {
			t.Fatalf("the answer is (%v)\n%s", err, s.Bytes())
		}
	})
}
