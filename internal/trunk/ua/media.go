package ua

import (
	"cmp"
	"log/slog"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/trunk/sdp"
	"github.com/answerpoint/answerpoint/internal/tty/rtt"
	"github.com/emiago/sipgo/sip"
)

const maxUnreported = 64 << 10 // bytes of text

func (l *Leg) answerOffer(offer sdp.Description) {
	if l.session.Find(offer, sdp.Text) >= 0 {
		l.openText()
	}
	l.openOfferedChat(offer)
	l.profile.Extras.offered(offer)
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
	l.connectChat()
	if far, ok := agreed[sdp.Audio]; ok {
		l.listenForKeys()
		l.audio.SetPeer(media.Peer{
			Path: l.pathTo(far), Codec: far.Codecs[0], Payload: far.Payload(0), EventPayload: far.Event, Formats: far.Formats(),
		})
	} else {
		l.audio.SetPeer(media.Peer{})
	}
	far, hasText := agreed[sdp.Text]
	switch {
	case hasText:
		l.text.SetPeer(media.TextPeer{
			Path: l.pathTo(far), T140Payload: far.T140, RedPayload: far.Red, CPS: far.CPS, Own: rtt.Format{T140: far.Own.T140, Red: far.Own.Red},
		})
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

// pathTo falls back on the signaling address, since no name in a call is looked up.
// Some gateways send from that address too, or from another of their group's.
func (l *Leg) pathTo(far sdp.Agreement) media.Path {
	peer, group := l.peer().Unmap(), l.profile.Peers
	addr := cmp.Or(far.Addr, peer)
	path := media.Path{
		Addr: netip.AddrPortFrom(addr, far.Port), Muted: far.Muted(), SRTP: far.SRTP,
		Listed: func(from netip.Addr) bool {
			return from == peer || slices.ContainsFunc(group, func(p netip.Prefix) bool { return p.Contains(from) })
		},
	}
	switch other := far.ControlAddr; {
	case far.Mux:
		path.Control = path.Addr
	case far.ControlPort == 0:
	case other.IsValid() && other.Is4() == addr.Is4() && !other.IsUnspecified() && !other.IsMulticast():
		path.Control = netip.AddrPortFrom(other, far.ControlPort)
	default:
		path.Control = netip.AddrPortFrom(addr, far.ControlPort)
	}
	return path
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
	l.typed.stream.Store(stream)
	return true
}

// Text is the leg's real-time text, or nil if neither side has offered any. It may be used from any goroutine.
func (l *Leg) Text() *media.TextStream { return l.typed.stream.Load() }

// typed is text that has come and is not reported yet. The leg's end collects the last of it.
type typed struct {
	mu   sync.Mutex
	text string

	stream atomic.Pointer[media.TextStream] // Leg.text, for other goroutines
}

func (t *typed) add(text string) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if len(t.text) < maxUnreported {
		t.text += text
	} else if !strings.HasSuffix(t.text, string(rtt.Lost)) {
		t.text += string(rtt.Lost)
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
