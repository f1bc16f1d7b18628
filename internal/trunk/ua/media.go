package ua

import (
	"log/slog"
	"net/netip"
	"sync"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/trunk/sdp"
	"github.com/emiago/sipgo/sip"
)

const maxUnreported = 64 << 10 // bytes of text

func (l *Leg) answerOffer(offer sdp.Description) {
	if l.session.Find(offer, sdp.Text) >= 0 {
		l.openText()
	}
	l.connectMedia(l.session.Answer(offer))
}

// acceptAnswer follows the answer to our offer, if a message holds one.
func (l *Leg) acceptAnswer(m sip.Message) {
	if answer, err := sdp.Parse(contents(m).SDP); err == nil {
		l.connectMedia(l.session.Accept(answer))
	}
}

func (l *Leg) connectMedia(agreed sdp.Agreed) {
	_, hadText := l.agreed[sdp.Text]
	l.agreed = agreed
	also := []netip.Addr{l.peer()} // some gateways send from their signalling address
	if far, ok := agreed[sdp.Audio]; ok {
		l.audio.SetPeer(media.Peer{
			Addr: l.mediaAddr(far), Codec: far.Codecs[0], EventPayload: far.Event, Muted: far.Muted(), Also: also, SRTP: far.SRTP,
		})
	} else {
		l.audio.SetPeer(media.Peer{})
	}
	far, hasText := agreed[sdp.Text]
	switch {
	case hasText:
		peer := media.TextPeer{Addr: l.mediaAddr(far), Also: also, T140Payload: far.T140, RedPayload: far.Red, SRTP: far.SRTP}
		if far.Muted() {
			peer.Addr, peer.Also = netip.AddrPort{}, []netip.Addr{l.peer(), peer.Addr.Addr()}
		}
		l.text.SetPeer(peer)
		if !hadText {
			l.report(Change{Kind: TextOpened})
		}
	case hadText:
		l.text.SetPeer(media.TextPeer{})
		l.report(Change{Kind: TextClosed})
	}
}

func (l *Leg) reportOpenText() {
	if _, open := l.agreed[sdp.Text]; open {
		l.report(Change{Kind: TextOpened})
	}
}

// mediaAddr falls back on the signalling address, since no name in a call is looked up.
func (l *Leg) mediaAddr(far sdp.Agreement) netip.AddrPort {
	if far.Addr.IsValid() {
		return netip.AddrPortFrom(far.Addr, far.Port)
	}
	return netip.AddrPortFrom(l.peer(), far.Port)
}

// openText gives the leg a text port, which it keeps to its end.
func (l *Leg) openText() bool {
	if l.text != nil || l.profile.NoText {
		return l.text != nil
	}
	stream, err := l.agent.config.Ports.ReopenText(l.session.Ports[sdp.Text], func(text string) {
		l.typed.add(text)
		l.Do(l.reportText)
	})
	if err != nil {
		slog.Error("real-time text was refused", "error", err)
		return false
	}
	l.text, l.session.Ports[sdp.Text] = stream, stream.Port()
	return true
}

// typed is text that has come and is not reported yet. The leg's end collects the last of it.
type typed struct {
	mu   sync.Mutex
	text string
}

func (t *typed) add(text string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.text) < maxUnreported {
		t.text += text
	}
}

func (l *Leg) reportText() {
	l.typed.mu.Lock()
	text := l.typed.text
	l.typed.text = ""
	l.typed.mu.Unlock()
	if text != "" {
		l.report(Change{Kind: TextReceived, Text: text})
	}
}

// OfferText adds real-time text to the call once it is answered.
func (l *Leg) OfferText() {
	l.press(func(done func()) {
		if l.openText() {
			l.reinvite(sdp.Text)
		}
		done()
	})
}

// SendText sends real-time text, if the leg has any. It does not wait for keys.
func (l *Leg) SendText(text string) {
	l.Do(func() {
		if l.text != nil && l.state != ended {
			l.text.Send(text)
		}
	})
}
