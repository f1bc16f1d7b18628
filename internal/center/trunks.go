package center

import (
	"fmt"
	"log/slog"
	"net/netip"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/location/pidf"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

// legUse says what a SIP leg is for: a party on a call, or a position's desk phone.
type legUse struct {
	call  calls.CallID
	party int
	phone calls.Position
}

const portsAlarm = "RTP ports"

func (c *Center) listenForCalls(mediaAddress netip.Addr) error {
	options, err := trunkOptions(c.Config)
	if err != nil {
		return err
	}
	first, last := c.Config.Media.PortRange()
	options.Ports, options.Mixer = media.NewPorts(mediaAddress, first, last), c.mixer
	options.Handler, options.Keep, options.TurnedAway = trunkNews{c}, c.keepLine, c.turnedAway
	options.Untaken = c.untaken
	if c.trunks, err = trunk.Listen(options); err != nil {
		return fmt.Errorf("sip.listen: %w", err)
	}
	return nil
}

func (c *Center) turnedAway(offer trunk.Offer) {
	c.Board.Post(calls.TurnAway{Call: switchboard.NewCallID(), Group: offer.Group, ANI: offer.ANI, Reason: "No port was free for its audio"})
	c.Board.Post(calls.AlarmRaised{Key: portsAlarm, Severity: calls.Major, Text: "Calls are being turned away: no RTP port is free"})
}

// untaken records a call that never rang. The alarm for a refused call follows from the record.
func (c *Center) untaken(offer trunk.Offer, why string) {
	c.Board.Post(calls.TurnAway{Call: switchboard.NewCallID(), Group: offer.Group, ANI: offer.ANI, Reason: "The network's INVITE could not be taken: " + why})
}

func trunkOptions(cfg config.Config) (trunk.Options, error) {
	security, err := cfg.SIP.TLS()
	options := trunk.Options{
		Listen: cfg.SIP.Listen, Outbound: cfg.SIP.Outbound, TLSListen: cfg.SIP.TLSListen, TLS: security,
		NPD: cfg.AreaCodes(),
	}
	for _, group := range cfg.TrunkGroups {
		peers, _ := group.Prefixes()
		options.Groups = append(options.Groups, trunk.Group{
			Name: group.Name, Kind: group.Kind, Peers: peers, Dialed: group.Dialed, Flash: group.Flash, Gateway: group.Gateway,
			Username: group.Username, Password: group.Password, Register: group.Register, RequireSRTP: group.RequireSRTP, PANI: group.PANI,
		})
	}
	return options, err
}

// SIPAddress is where the center takes calls.
func (c *Center) SIPAddress() netip.AddrPort { return c.trunks.Addr() }

// trunkNews turns what the trunks report into commands.
type trunkNews struct{ *Center }

func (c trunkNews) Offered(leg *trunk.Leg, offer trunk.Offer) bool {
	accepted := c.takeRetry(leg, offer) || c.present(leg, offer)
	if accepted {
		c.settle()
	}
	return accepted
}

func (c trunkNews) present(leg *trunk.Leg, offer trunk.Offer) bool {
	id := switchboard.NewCallID()
	arrival := calls.Arrive{
		Call: id, Group: offer.Group, ANI: offer.ANI, Name: offer.Name, Fault: offer.Fault, Looped: offer.Looped,
		Data: pidf.Read(offer.Parts, offer.Geolocation),
	}
	bridge := c.newBridge(id)
	bridge.legs[calls.Caller] = leg
	c.mu.Lock()
	c.bridges[id], c.legs[leg.ID()] = bridge, legUse{call: id}
	c.mu.Unlock()

	err := c.Board.Do(calls.ArriveOnLine{Arrive: arrival, Line: legUse{call: id}.kept(leg, offer.Saved)})
	floor := c.Board.Floor()
	if call := floor.Calls[id]; err == nil && call != nil && !call.Refused {
		if _, raised := floor.Alarms[portsAlarm]; raised {
			c.Board.Post(calls.AlarmCleared{Key: portsAlarm})
		}
		return true
	}
	if err != nil {
		slog.Error("a call could not be presented, so the network gets busy", "error", err)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	delete(c.bridges, id)
	delete(c.legs, leg.ID())
	return false
}

func (c trunkNews) TrunkTested(group string) { c.Board.Post(calls.TrunkTested{Group: group}) }

func (c trunkNews) PeerChanged(group string, inService bool) {
	name := calls.TrunkLink(group)
	if inService {
		c.Board.Post(calls.LinkChanged{Name: name, Up: true})
		c.Board.Post(calls.AlarmCleared{Key: name})
		return
	}
	c.Board.Post(calls.LinkChanged{Name: name, Reason: "the gateway does not answer"})
	c.Board.Post(calls.AlarmRaised{Key: name, Severity: calls.Major, Text: "Trunk group " + group + " is out of service"})
}
