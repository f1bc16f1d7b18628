package telephony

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

// Listen takes the SIP ports, but answers nothing until Serve.
func (c *System) Listen() error {
	cfg := c.inForce()
	options, err := trunkOptions(*cfg)
	if err != nil {
		return err
	}
	options.Ports, options.Mixer = rtpPorts(cfg.Media), c.mixer
	options.Handler, options.Keep, options.TurnedAway = trunkNews{c}, c.keepLine, c.turnedAway
	options.Untaken = c.untaken
	if c.trunks, err = trunk.Listen(options); err != nil {
		return fmt.Errorf("sip.listen: %w", err)
	}
	return nil
}

// Serve begins to take calls.
func (c *System) Serve() { c.trunks.Serve() }

// Reload puts a configuration's trunk groups and SIP settings in force. With an error it has changed nothing.
func (c *System) Reload(cfg config.Config) error {
	options, err := trunkOptions(cfg)
	if err != nil {
		return err
	}
	return c.trunks.Reload(options)
}

// CloseTrunks gives up the SIP ports, if it has them, and lets what they reported take effect. It hangs up on nobody.
func (c *System) CloseTrunks() error {
	if c.trunks == nil {
		return nil
	}
	err := c.trunks.Close()
	_ = c.board.Do(calls.Tick{}) // it only lets the queue drain
	return err
}

func rtpPorts(cfg config.Media) *media.Ports {
	first, last := cfg.PortRange()
	return media.NewPorts(netip.MustParseAddr(cfg.Address), first, last)
}

func (c *System) turnedAway(offer trunk.Offer) {
	c.board.Post(calls.TurnAway{Call: switchboard.NewCallID(), Group: offer.Group, ANI: offer.ANI, Reason: "No port was free for its audio"})
	c.board.Post(calls.AlarmRaised{Key: portsAlarm, Severity: calls.Major, Text: "Calls are being turned away: no RTP port is free"})
}

// untaken records a call that never rang. The alarm for a refused call follows from the record.
func (c *System) untaken(offer trunk.Offer, why string) {
	c.board.Post(calls.TurnAway{Call: switchboard.NewCallID(), Group: offer.Group, ANI: offer.ANI, Reason: "The network's INVITE could not be taken: " + why})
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
func (c *System) SIPAddress() netip.AddrPort { return c.trunks.Addr() }

// trunkNews turns what the trunks report into commands.
type trunkNews struct{ *System }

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

	err := c.board.Do(calls.ArriveOnLine{Arrive: arrival, Line: legUse{call: id}.kept(leg, offer.Saved)})
	floor := c.board.Floor()
	if call := floor.Calls[id]; err == nil && call != nil && !call.Refused {
		if _, raised := floor.Alarms[portsAlarm]; raised {
			c.board.Post(calls.AlarmCleared{Key: portsAlarm})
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

func (c trunkNews) TrunkTested(group string) { c.board.Post(calls.TrunkTested{Group: group}) }

func (c trunkNews) PeerChanged(group string, inService bool) {
	name := calls.TrunkLink(group)
	if inService {
		c.board.Post(calls.LinkChanged{Name: name, Up: true})
		c.board.Post(calls.AlarmCleared{Key: name})
		return
	}
	c.board.Post(calls.LinkChanged{Name: name, Reason: "the gateway does not answer"})
	c.board.Post(calls.AlarmRaised{Key: name, Severity: calls.Major, Text: "Trunk group " + group + " is out of service"})
}
