package calls

import "time"

// TransferMethod is how a trunk group adds an outside party to a call.
type TransferMethod string

// The transfer methods.
const (
	ByBridge    TransferMethod = "bridge"    // we dial out and mix
	ByHookflash TransferMethod = "hookflash" // the tandem dials and mixes
	ByRefer     TransferMethod = "refer"     // the network takes the call away
)

// TrunkGroup is a set of numbered trunks that behave alike.
type TrunkGroup struct {
	Name     string
	Kind     Kind
	Trunks   []int
	Transfer TransferMethod
}

// Rules are a centre's settings. They decide which events follow a command but
// never what an event does, so a journal replays alike under any rules.
type Rules struct {
	Groups     []TrunkGroup
	Positions  []Position
	Phones     map[Position]string // the desk phones' addresses
	OwnNumbers []string            // numbers that ring at this centre
	LookupRules

	HoldRecall    time.Duration
	ConsoleGrace  time.Duration
	AnnounceAfter time.Duration

	ACD          bool
	AutoAnswer   bool
	OfferTimeout time.Duration
	WrapUp       time.Duration

	NightNumber    string
	OverflowNumber string
	OverflowAfter  time.Duration
}

func (r Rules) group(name string) TrunkGroup {
	for _, group := range r.Groups {
		if group.Name == name {
			return group
		}
	}
	return TrunkGroup{Name: name, Kind: Emergency, Transfer: ByBridge}
}
