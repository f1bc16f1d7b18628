package rig

import "testing"

func TestAPortThatIsClaimedButIdleIsNotGivenTwice(t *testing.T) {
	first := FreePort(t)
	portsTried.Add(-stride) // where another program's search may be
	if second := FreePort(t); second == first {
		t.Errorf("port %d was given twice", first)
	}
}
