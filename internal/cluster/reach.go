package cluster

import (
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

const (
	// A server asks after its peers every hurriedPeriod while calls are up or one has just gone, and else every idlePeriod.
	hurriedPeriod, idlePeriod = 800 * time.Millisecond, 5 * time.Second
	// pingPatience allows for a second sending on UDP.
	pingPatience = 750 * time.Millisecond
	// newsLife is how long a loss hurries the asking.
	newsLife = 10 * time.Second
	// consoleGap is more than a console leaves between two questions to a server.
	consoleGap = 1500 * time.Millisecond
	// askedPhones stand for all the desk phones.
	askedPhones = 4

	phones, consoles = "the desk phones", "the consoles"
)

// contact is a run of attempts on a peer that have all gone one way. Its times are the attempts' beginnings.
type contact struct {
	Reached bool      `json:"reached"`
	From    time.Time `json:"from"`
	To      time.Time `json:"to"`
}

// contacts are by the peer's name, as people are told it. A map is never changed.
type contacts map[string]contact

// with adds a round of attempts.
func (c contacts) with(began time.Time, round map[string]bool) contacts {
	next := contacts{}
	for name, reached := range round {
		run, known := c[name]
		if !known || run.Reached != reached {
			run = contact{Reached: reached, From: began}
		}
		run.To = began
		next[name] = run
	}
	return next
}

// onOurClock moves another server's times, given what both clocks read at one moment.
func (c contacts) onOurClock(theirs, ours time.Time) contacts {
	moved := contacts{}
	for name, run := range c {
		moved[name] = contact{run.Reached, ours.Add(run.From.Sub(theirs)), ours.Add(run.To.Sub(theirs))}
	}
	return moved
}

// lacks lists the peers that one server is missing while another reaches them, both for a time together.
// A peer that fails or returns for both at once gives them no such time, whichever notices first.
func (c contacts) lacks(other contacts, together time.Duration) (names []string) {
	for _, name := range slices.Sorted(maps.Keys(c)) {
		ours, theirs := c[name], other[name]
		overlap := min(ours.To.Sub(ours.From), ours.To.Sub(theirs.From), theirs.To.Sub(ours.From), theirs.To.Sub(theirs.From))
		if !ours.Reached && theirs.Reached && overlap >= together {
			names = append(names, name)
		}
	}
	return names
}

// covers reports whether a server reaches all that another does.
func (c contacts) covers(other contacts) bool {
	for name, run := range other {
		if run.Reached && !c[name].Reached {
			return false
		}
	}
	return true
}

func isTrunk(name string) bool { return name != phones && name != consoles }

func (c contacts) hasTrunk() bool {
	for name, run := range c {
		if run.Reached && isTrunk(name) {
			return true
		}
	}
	return false
}

// sipPeers gives the addresses that stand for each peer. Any one of them that answers will do.
func sipPeers(cfg config.Config) map[string][]string {
	peers := map[string][]string{}
	for _, group := range cfg.TrunkGroups {
		if group.Gateway != "" {
			peers["trunk group "+group.Name] = []string{group.Gateway}
		}
	}
	if cfg.SIP.Outbound != "" {
		peers["the outbound gateway"] = []string{"sip:" + cfg.SIP.Outbound}
	}
	all := slices.Sorted(maps.Values(cfg.Rules().Phones))
	for index := range min(len(all), askedPhones) {
		peers[phones] = append(peers[phones], all[index*len(all)/min(len(all), askedPhones)])
	}
	return peers
}

// SeeConsole notes that a browser has asked whether this server is active, as each does of every server all the time.
func (n *Node) SeeConsole() { n.consoleAt.mark() }

func (n *Node) ownContacts() contacts {
	if known := n.contacts.Load(); known != nil {
		return *known
	}
	return nil
}

func (n *Node) hurried() bool {
	t := n.term.Load()
	if t == nil {
		return false
	}
	for _, run := range n.ownContacts() {
		if !run.Reached && time.Since(run.From) < newsLife {
			return true
		}
	}
	for _, call := range t.Center.Board.Floor().Calls {
		if call.Live() {
			return true
		}
	}
	return false
}

// watchReach finds out, again and again, which of the trunks, desk phones and consoles this server can reach.
func (n *Node) watchReach(ctx context.Context) {
	for began := (time.Time{}); clock.Sleep(ctx, stepPeriod); {
		active, _ := n.peers.active()
		pinger := n.pinger.Load()
		if since := time.Since(began); pinger == nil || since < hurriedPeriod || since < idlePeriod && !n.hurried() && !active.Hurried {
			continue
		}
		began = time.Now()
		round := pingAll(ctx, *pinger, sipPeers(n.config()))
		for name := range round {
			round[name] = round[name] && n.Drill() != TrunksDrill
		}
		round[consoles] = n.consoleAt.within(consoleGap + time.Since(began))
		if n.pinger.Load() == pinger { // else the port was changing hands
			n.contacts.Store(new(n.ownContacts().with(began, round)))
		}
	}
}

func pingAll(ctx context.Context, pinger trunk.Pinger, peers map[string][]string) map[string]bool {
	ctx, cancel := context.WithTimeout(ctx, pingPatience)
	defer cancel()
	answers := map[string]func() bool{} // groups that share a gateway share its ping
	for _, addresses := range peers {
		for _, address := range addresses {
			if answers[address] == nil {
				answers[address] = sync.OnceValue(func() bool { return pinger.Ping(ctx, address) })
				go answers[address]()
			}
		}
	}
	round := map[string]bool{}
	for name, addresses := range peers {
		round[name] = slices.ContainsFunc(addresses, func(address string) bool { return answers[address]() })
	}
	return round
}
