package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

const (
	pollPeriod = 100 * time.Millisecond
	// freshness is how old a member's status may be for a decision. It is less than silence takes to bring an election.
	freshness = silence - pollPeriod/2
	// absence is how long a member goes unheard before people are told.
	absence = 2 * time.Second
)

// Identity is what stays the same while a member runs.
type Identity struct {
	Name    string          `json:"name"`
	Address string          `json:"address"`
	Witness bool            `json:"witness,omitempty"`
	URL     string          `json:"url,omitempty"`
	SIP     trunk.Addresses `json:"sip,omitzero"`
}

// Status is what a member says of itself.
type Status struct {
	Identity
	Active     bool             `json:"active"`
	Ready      bool             `json:"ready"` // it could take calls now
	Quorum     bool             `json:"quorum"`
	Applied    uint64           `json:"applied"`
	Activation store.Activation `json:"reign"` // the latest that it knows of

	// The first release sends none of the rest.
	Protocol   int               `json:"protocol"`
	Now        time.Time         `json:"now"`
	DiskFailed bool              `json:"disk_failed,omitempty"`
	Retiring   bool              `json:"retiring,omitempty"` // it wants a server with a sound disk to take its calls
	Leaving    bool              `json:"leaving,omitempty"`  // it has been told to stop
	Refusing   []string          `json:"refusing,omitempty"` // the members whose machines answer it, but with no process there
	Troubles   map[string]string `json:"troubles,omitempty"`
	Contacts   contacts          `json:"contacts,omitempty"`
	Hurried    bool              `json:"hurried,omitempty"` // it wants the standby to ask after the peers often

	heardAt time.Time
	failing bool // it did not answer when last asked
	refused bool // its machine did, to say that nothing listens
	skewed  bool // its clock differs from this one's
}

// protocol goes up when members learn to ask each other something new.
const protocol = 1

// fresh reports whether a status is recent enough for a decision.
func (s Status) fresh() bool { return !s.failing && time.Since(s.heardAt) < freshness }

func (n *Node) status(context.Context, struct{}) (Status, error) {
	cfg, own, term := n.config(), n.own.Load(), n.term.Load()
	status := Status{
		Identity: Identity{Name: n.name, Address: cfg.Cluster.Listen, Witness: n.witness},
		Active:   term != nil && !term.apart.Load() && !term.replaced.Load(),
		Ready:    own.ready, Quorum: own.quorum, Applied: own.place.Applied, Activation: n.peers.latestActivation(),
		Protocol: protocol, Now: time.Now(), DiskFailed: n.diskFailed(), Retiring: n.retiring(), Troubles: n.ownTroubles(),
		Contacts: n.ownContacts(), Hurried: n.hurried(), Leaving: n.leaving.Load(),
	}
	status.Active = status.Active && (status.Activation.Index <= own.place.Activation.Index || status.Activation.Server == n.name)
	for _, peer := range n.peers.all() {
		if peer.refused {
			status.Refusing = append(status.Refusing, peer.Name)
		}
	}
	if !n.witness {
		status.URL = cfg.PagesURL()
		status.SIP = trunk.Addresses{Plain: reachedAt(cfg.SIP.Listen, cfg.Media.Address), TLS: reachedAt(cfg.SIP.TLSListen, cfg.Media.Address)}
	}
	return status, nil
}

func reachedAt(listen, media string) netip.AddrPort {
	if strings.HasPrefix(listen, ":") {
		listen = "0.0.0.0" + listen
	}
	address, _ := netip.ParseAddrPort(listen) // with none, calls are not steered there
	if address.Addr().IsUnspecified() {
		return netip.AddrPortFrom(netip.MustParseAddr(media), address.Port())
	}
	return address
}

// peers is what a node has heard of the other members.
type peers struct {
	file     string // keeps their identities, so that consoles know of a server that is down
	activeAt moment // when any server was last known to be active

	mu         sync.Mutex
	byName     map[string]Status
	activation store.Activation
}

func loadPeers(dir string) *peers {
	p := &peers{file: filepath.Join(dir, "members.json"), byName: map[string]Status{}}
	var known []Identity
	data, _ := os.ReadFile(p.file) // without it they are learned again
	_ = json.Unmarshal(data, &known)
	for _, identity := range known {
		p.byName[identity.Name] = Status{Identity: identity}
	}
	return p
}

func (p *peers) all() []Status {
	p.mu.Lock()
	defer p.mu.Unlock()
	return slices.SortedFunc(maps.Values(p.byName), func(a, b Status) int { return strings.Compare(a.Name, b.Name) })
}

// best is the member just heard from that matches and has the most records.
func (p *peers) best(match func(Status) bool) (Status, bool) {
	return p.bestWithin(freshness, func(peer Status) bool { return !peer.failing && match(peer) })
}

func (p *peers) bestWithin(age time.Duration, match func(Status) bool) (best Status, found bool) {
	for _, peer := range p.all() {
		if time.Since(peer.heardAt) < age && match(peer) && (!found || peer.Applied > best.Applied) {
			best, found = peer, true
		}
	}
	return best, found
}

// active is the other server that is taking calls in the latest activation.
func (p *peers) active() (Status, bool) {
	activation := p.latestActivation()
	return p.best(func(peer Status) bool { return peer.Active && peer.Name == activation.Server })
}

func (p *peers) named(name string) (Status, bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	peer, known := p.byName[name]
	return peer, known
}

func (p *peers) hear(activation store.Activation) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if activation.Index > p.activation.Index {
		p.activation = activation
	}
}

func (p *peers) latestActivation() store.Activation {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.activation
}

func (p *peers) poll(ctx context.Context, n *Node, peer Identity, patience time.Duration) (heard bool) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	asked := time.Now()
	status, err := ask[Status](ctx, n.link.client, peer.Address, "/status", nil)
	if heard = err == nil && status.Name == peer.Name; heard {
		if p.hear(status.Activation); status.Active {
			p.activeAt.mark()
		}
		status.heardAt = time.Now()
		status.Contacts = status.Contacts.onOurClock(status.Now, status.heardAt)
		status.skewed = skewed(status.Now, asked, status.heardAt)
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if last, member := p.byName[peer.Name]; member {
		if !heard {
			status = last
			status.failing, status.refused = true, errors.Is(err, syscall.ECONNREFUSED)
		}
		p.byName[peer.Name] = status
	}
	return heard
}

// pollAny returns once enough members have answered that one of them must have had a part in any election.
func (p *peers) pollAny(ctx context.Context, n *Node) {
	others := p.all()
	heard := make(chan bool, len(others))
	for _, peer := range others {
		go func() { heard <- p.poll(ctx, n, peer.Identity, silence) }()
	}
	wanted := len(others) / 2
	for range others {
		if wanted > 0 && <-heard {
			wanted--
		}
	}
}

// watchPeers asks each member how it stands, again and again. One that is silent holds up no other.
func (n *Node) watchPeers(ctx context.Context) {
	var polls sync.WaitGroup
	var asking sync.Map
	defer polls.Wait()
	report := reporter("cannot save the list of members")
	for saved := ""; ctx.Err() == nil; clock.Sleep(ctx, pollPeriod) {
		identities := n.enroll()
		for _, peer := range identities {
			if _, already := asking.LoadOrStore(peer.Name, nil); !already {
				polls.Go(func() {
					defer asking.Delete(peer.Name)
					n.peers.poll(ctx, n, peer, dialPatience)
				})
			}
		}
		if data, _ := json.Marshal(identities); string(data) != saved {
			err := n.peers.save(data)
			if report(ctx, err); err == nil {
				saved = string(data)
			}
		}
	}
}

// save keeps the old list if the new cannot be written, since a member that starts on a full disk has no other.
func (p *peers) save(data []byte) error {
	if err := os.WriteFile(p.file+".new", data, 0o600); err != nil {
		return err
	}
	return os.Rename(p.file+".new", p.file)
}

// enroll makes the peers those that raft has as members, and lists them. Out of raft, they stay as they were.
func (n *Node) enroll() (identities []Identity) {
	p := n.peers
	members, inRaft := n.log.members()
	if !inRaft {
		for _, peer := range p.all() {
			identities = append(identities, peer.Identity)
		}
		return identities
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	known := p.byName
	p.byName = map[string]Status{}
	for _, member := range members {
		if name := string(member.ID); name != n.name {
			peer := known[name]
			peer.Name, peer.Address = name, string(member.Address)
			p.byName[name], identities = peer, append(identities, peer.Identity)
		}
	}
	return identities
}
