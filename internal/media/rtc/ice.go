package rtc

import (
	"net/netip"

	"github.com/pion/stun/v4"
)

// IsCheck tells STUN from the other things that share its port (RFC 7983).
func IsCheck(data []byte) bool { return len(data) > 0 && data[0] < 4 && stun.IsMessage(data) }

// Check is an ICE connectivity check that has yet to be believed.
type Check struct {
	User      string // empty if it is no check
	Nominates bool
	message   *stun.Message
}

// ReadCheck keeps the data.
func ReadCheck(data []byte) Check {
	message := &stun.Message{Raw: data}
	var user stun.Username
	if message.Decode() != nil || message.Type != stun.BindingRequest || user.GetFrom(message) != nil {
		return Check{}
	}
	return Check{user.String(), message.Contains(stun.AttrUseCandidate), message}
}

// Reply answers a check that bears the session's user name, if its sender knows the password too (RFC 8445 section 7.3).
func (s *Session) Reply(check Check, from netip.AddrPort) (reply []byte, genuine bool) {
	integrity := stun.NewShortTermIntegrity(s.password)
	if integrity.Check(check.message) != nil {
		return nil, false
	}
	seenAt := &stun.XORMappedAddress{IP: from.Addr().AsSlice(), Port: int(from.Port())}
	message, err := stun.Build(check.message, stun.BindingSuccess, seenAt, integrity, stun.Fingerprint)
	if err != nil {
		return nil, false
	}
	return message.Raw, true
}
