package cluster

import "errors"

// Drill is a fault that a member only believes in, so that the demo can show what follows.
type Drill int32

// The drills.
const (
	NoDrill Drill = iota
	DiskDrill
	TrunksDrill
)

var errDiskDrill = errors.New("this is a drill")

// SetDrill begins a drill in place of any other.
func (n *Node) SetDrill(drill Drill) { n.drill.Store(int32(drill)) }

// Drill is the one that is under way.
func (n *Node) Drill() Drill { return Drill(n.drill.Load()) }
