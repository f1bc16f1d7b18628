package cluster

import (
	"context"
	"maps"
	"slices"
	"strings"
	"time"
)

// Role is a member's part, as people are told it.
type Role string

// The roles.
const (
	Active      Role = "active"
	Standby     Role = "standby"
	Witness     Role = "witness"
	CatchingUp  Role = "catching up"
	DiskFailed  Role = "disk failed"
	Unreachable Role = "unreachable"
)

// Member is a row of the cluster's page.
type Member struct {
	Identity
	Role    Role      `json:"role"`
	Lag     uint64    `json:"lag"` // agreed records that it has yet to take in
	HeardAt time.Time `json:"heard_at,omitzero"`
	// Troubles say what is wrong with its machine or its links.
	Troubles []string `json:"troubles,omitempty"`

	troubles map[string]string // by alarm key
}

// Members lists the cluster as this node sees it, by name.
func (n *Node) Members() (members []Member) {
	own, _ := n.status(context.Background(), struct{}{})
	own.Active, own.heardAt = n.term.Load() != nil, time.Now()
	agreed, _ := n.log.reach()
	for _, status := range append(n.peers.all(), own) {
		member := Member{Identity: status.Identity, Role: CatchingUp, Lag: agreed.Index - min(agreed.Index, status.Applied), HeardAt: status.heardAt}
		switch {
		case status.failing, time.Since(status.heardAt) > absence:
			member.Role = Unreachable
		case status.Active:
			member.Role, member.Lag = Active, 0
		case status.DiskFailed:
			member.Role = DiskFailed
		case status.Witness:
			member.Role = Witness
		case status.Ready && member.Lag <= handOverLag:
			member.Role = Standby
		}
		if member.Role != Unreachable {
			member.troubles = troublesOf(status, own.Contacts)
			member.Troubles = slices.Sorted(maps.Values(member.troubles))
		}
		members = append(members, member)
	}
	slices.SortFunc(members, func(a, b Member) int { return strings.Compare(a.Name, b.Name) })
	return members
}
