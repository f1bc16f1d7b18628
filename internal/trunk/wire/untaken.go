package wire

import (
	"cmp"
	"hash/maphash"
	"net/netip"
	"regexp"
	"strings"
)

// Untaken is what could be made out of an INVITE that no call came of.
type Untaken struct {
	Source     netip.Addr
	Flaw       Flaw
	Attempt    uint64 // the same for each repeat of one call
	Dialed, To string
	ToTag      string
	Identities Identities
}

// Identities are the values of the headers that may name a caller.
type Identities struct{ Asserted, RemoteParty, From []string }

var (
	attemptSeed = maphash.MakeSeed()
	looseUser   = regexp.MustCompile(`(?i)(?:sips?:([^\s@<>";]+)[^\s@<>"]*@|tel:([^\s@<>";,]+))`)
)

// LooseUser finds the user part in an address that may be broken.
func LooseUser(address string) string {
	if _, uri, ok := ReadAddress(address); ok {
		return User(uri)
	}
	if m := looseUser.FindStringSubmatch(address); m != nil {
		return decodeUser(m[1] + m[2])
	}
	return ""
}

// giveUp reports a message that cannot be taken, if it came from a known address and looks like an INVITE.
func (e *Endpoint) giveUp(d draft, source netip.Addr, flaw Flaw) {
	method, rest := cutWord(d.first)
	_, named := cutWord(d.value("CSeq"))
	invites := strings.EqualFold(method, "INVITE") || !token.MatchString(method) && strings.EqualFold(named, "INVITE")
	if !invites || isResponse([]byte(d.first)) || e.config.Untaken == nil || !e.config.Known(source) {
		return
	}
	target, _ := cutWord(rest)
	from := d.value("From")
	_, to := CutParameters(d.value("To"))
	list := func(name string) []string { return split(strings.Join(d.values(name), ","), ",") }
	e.config.Untaken(Untaken{
		Source: source, Flaw: flaw, Attempt: maphash.String(attemptSeed, cmp.Or(d.value("Call-ID"), d.value("Via")+from+d.first)),
		Dialed: LooseUser(target), To: LooseUser(d.value("To")), ToTag: to["tag"],
		Identities: Identities{Asserted: list("P-Asserted-Identity"), RemoteParty: list("Remote-Party-ID"), From: []string{from}},
	})
}

// GiveUp reports that a request which was read cannot be taken after all.
func (r *Request) GiveUp(flaw Flaw) {
	r.link.endpoint.giveUp(cutUp([]byte(r.String())), r.Origin.Flow.Addr(), flaw)
}
