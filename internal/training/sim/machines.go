package sim

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"net/netip"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/location/pidf"
	"github.com/answerpoint/answerpoint/internal/trunk"
	"github.com/answerpoint/answerpoint/internal/trunk/body"
	"github.com/answerpoint/answerpoint/internal/trunk/ua"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

// Signal sends one MESSAGE as a machine does, with an alert or as a test, to a number or a service URN. It does not wait for the answer.
func (e *Exchange) Signal(server netip.AddrPort, spec CallSpec) error {
	target, err := wire.ParseURI("sip:" + server.String())
	if err != nil {
		return fmt.Errorf("cannot signal: %w", err)
	}
	route := ua.Route{Ours: "sip:" + wire.EscapeUser(spec.From) + "@" + e.Addr().String(), Theirs: spec.To, Hop: wire.HopTo(target)}
	if !strings.HasPrefix(spec.To, "urn:") {
		route.Theirs = "sip:" + wire.EscapeUser(spec.To) + "@" + server.String()
	}
	m := ua.Outgoing{ID: rand.Text(), Done: func(string) {}}
	m.ContentType, m.Body = body.Join(nil, spec.Parts)
	e.agent.Pager().Send(route, ua.Credentials{}, m)
	return nil
}

// ActAsVehicle makes a line send the crash data among some parts again whenever it is asked to.
func (l *Line) ActAsVehicle(parts []trunk.Part) {
	if index := slices.IndexFunc(parts, func(part trunk.Part) bool { return strings.Contains(part.ContentType, pidf.CrashPackage) }); index >= 0 {
		l.crashData.Store(&parts[index])
	}
}

func (l *Line) informed(parts []trunk.Part) {
	asks := func(part trunk.Part) bool { return bytes.Contains(part.Body, []byte(`"send-data"`)) }
	if data := l.crashData.Load(); data != nil && slices.ContainsFunc(parts, asks) {
		l.leg.SendInfo(pidf.CrashPackage, *data, func(int) {})
	}
}
