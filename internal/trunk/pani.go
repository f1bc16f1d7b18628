package trunk

import (
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/trunk/ani"
	"github.com/answerpoint/answerpoint/internal/trunk/ua"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

// The spellings of a pANI on a call that we place. SIP has no one standard place for it.
const (
	paniHeader     = "header"
	paniChargeInfo = "charge-info"
	paniSpill      = "spill"
	paniCaller     = "caller"
	paniNone       = "none"
)

const pseudoHeader = "X-Pseudo-ANI"

// spellPseudo puts a pANI into a call in the way that a group wants.
func (g Group) spellPseudo(call *ua.Call, number calls.ANI, host string) {
	switch {
	case number.Pseudo == "", g.PANI == paniNone:
	case g.PANI == paniSpill:
		call.From = ani.Spell(number)
	case g.PANI == paniCaller:
		call.From = number.Pseudo
	case g.PANI == paniChargeInfo:
		call.Headers = append(call.Headers, Header{Name: "P-Charge-Info", Value: "<sip:" + wire.EscapeUser(number.Pseudo) + "@" + host + ">"})
	default:
		call.Headers = append(call.Headers, Header{Name: pseudoHeader, Value: wire.EscapeUser(number.Pseudo)})
	}
}

// pseudoOf is the pANI in an INVITE's headers, or "". On most trunks P-Charge-Info
// is a billing number, which has an address of its own, so it is read only by choice.
func (g Group) pseudoOf(in ua.Invitation) string {
	switch {
	case g.PANI == paniNone, g.Kind == kindAdmin:
		return ""
	case g.PANI == paniChargeInfo && in.Header("P-Charge-Info") != "":
		return calls.TenDigits(wire.LooseUser(in.Header("P-Charge-Info")))
	}
	return calls.TenDigits(in.Header(pseudoHeader))
}
