package sim

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/trunk"
	"github.com/answerpoint/answerpoint/internal/trunk/content"
	"github.com/answerpoint/answerpoint/internal/trunk/ua"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

const (
	maxTexters = 5000
	// textPatience outlasts every timer of the protocols.
	textPatience = 40 * time.Second
)

// TextSpec describes someone who texts the center through the exchange, as a text control center.
type TextSpec struct {
	From    string
	To      string // 911 if empty
	Paged   bool   // by SIP MESSAGE, with no session; else by MSRP
	Passive bool   // the center opens the MSRP connection
	// Parts and Headers go with the INVITE of a session.
	Parts   []trunk.Part
	Headers []trunk.Header
	// Reply gets each message from the center, once. It is optional, and must not block.
	Reply func(text string)
}

// Texter is the exchange's end of a conversation in whole messages.
type Texter struct {
	// Line is nil for one who is Paged.
	*Line
	spec TextSpec
	send func(ua.Outgoing)

	mu      sync.Mutex
	replies []string
	seen    map[string]bool
	typing  bool
	refuses bool
}

// Text begins a conversation and returns at once. One that is Paged reaches the center only with its first message.
func (e *Exchange) Text(server netip.AddrPort, spec TextSpec) (*Texter, error) {
	t := &Texter{spec: spec, seen: map[string]bool{}}
	target, err := ua.Target(cmp.Or(spec.To, "911"), server.String())
	if err != nil {
		return nil, fmt.Errorf("cannot text: %w", err)
	}
	from := cmp.Or(spec.From, "anonymous")
	if spec.Paged {
		pager := e.agent.Pager()
		route := ua.Route{Ours: "sip:" + wire.EscapeUser(from) + "@" + e.Addr().String(), Theirs: target.String(), Hop: wire.HopTo(target)}
		t.send = func(m ua.Outgoing) { pager.Send(route, ua.Credentials{}, m) }
		e.texters.Store(from, t)
		return t, nil
	}
	t.Line = e.newLine(spec.From, target.User)
	call := ua.Call{To: target, From: from, NoAudio: true, Chat: "active", Parts: spec.Parts, Headers: spec.Headers, Profile: t.profile()}
	if call.Profile.Message = t.receive; spec.Passive {
		call.Chat = "passive"
	}
	if e.options.Center.IsValid() {
		call.Profile.Peers = []netip.Prefix{e.options.Center}
	}
	if t.leg, err = e.agent.Prepare(call); err != nil {
		return nil, err
	}
	t.send = t.leg.SendMessage
	e.lines.Store(t.Line, nil)
	t.leg.Start()
	return t, nil
}

func (e *Exchange) paged(page ua.Page) ua.Verdict {
	if t, known := e.texters.Load(page.To); known {
		return t.(*Texter).receive(page.Message)
	}
	return ua.Verdict{Status: sip.StatusNotFound}
}

func (t *Texter) receive(m ua.Message) ua.Verdict {
	read := content.Read(m.ContentType, m.Body)
	t.mu.Lock()
	if t.refuses {
		t.mu.Unlock()
		return ua.Verdict{Status: sip.StatusForbidden, Why: "Refused"}
	}
	fresh := !read.Empty() && !t.seen[m.ID]
	if t.typing = read.Typing > 0; fresh {
		t.seen[m.ID], t.replies = true, append(t.replies, read.Text)
	}
	t.mu.Unlock()
	if fresh && t.spec.Reply != nil {
		t.spec.Reply(read.Text)
	}
	return ua.Verdict{Status: sip.StatusOK}
}

// Say sends words, and waits for the center to acknowledge them.
func (t *Texter) Say(text string) error { return t.Send(content.UTF8, []byte(text)) }

// Send is Say for a body of any type, such as a picture.
func (t *Texter) Send(contentType string, body []byte) error {
	outcome := make(chan string, 1)
	t.send(ua.Outgoing{ID: rand.Text(), ContentType: contentType, Body: body, Done: func(fault string) {
		select {
		case outcome <- fault:
		default:
		}
	}})
	var ended <-chan struct{}
	if t.Line != nil {
		ended = t.ended
	}
	fault := "nothing came of it"
	select {
	case fault = <-outcome:
	case <-ended:
		if fault = "the session has ended"; len(outcome) > 0 {
			fault = <-outcome
		}
	case <-time.After(textPatience):
	}
	if fault != "" {
		return errors.New("the message failed: " + fault)
	}
	return nil
}

// Type says that the texter is writing, or has stopped. It waits as Say does.
func (t *Texter) Type(typing bool) error { return t.Send(content.Composing, content.Notice(typing)) }

// Refuse makes the center's later messages fail.
func (t *Texter) Refuse() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.refuses = true
}

// Replies is all that the center has written.
func (t *Texter) Replies() []string {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Clone(t.replies)
}

// SeesTyping reports whether the center has said that a call taker is writing.
func (t *Texter) SeesTyping() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.typing
}
