package trunk

import (
	"fmt"
	"testing"
)

func TestRingingIsSignaledWhereEarlyMediaDoesNotPass(t *testing.T) {
	c := start(t, kindSIP, hurried)
	k := c.peer().call(number, "P-Early-Media: supported")
	progress := k.response("INVITE", 183)
	same(t, "the leave to pass early media", progress.get("P-Early-Media"), "sendrecv")
	ringing := k.response("INVITE", 180)
	same(t, "the 180's dialog and SDP", ringing.get("To")+ringing.body, progress.get("To")+progress.body)
	c.bothWays(c.offer().leg, k.audio, progress)
}

func TestAReliable180WaitsForThePrackOfThe183(t *testing.T) {
	t.Parallel()
	c := start(t, kindSIP)
	k := c.peer().call(number, "Require: 100rel")
	progress := k.response("INVITE", 183)
	k.response("INVITE", 183)
	k.response("INVITE", 183) // by now the 180 is due
	k.never("SIP/2.0 180")
	k.join(progress)
	k.ask("PRACK", 200, "", fmt.Sprintf("RAck: %s 1 INVITE", progress.get("RSeq")))
	ringing := k.responseTo(1, "INVITE", 180)
	same(t, "whether its RSeq is new", ringing.get("RSeq") != progress.get("RSeq"), true)
}

func TestACallerWhoIsHeardGetsNo180(t *testing.T) {
	t.Parallel()
	c := start(t, kindSIP)
	k := c.peer().call(number, "Require: 100rel") // so that no 180 can come before the PRACK
	progress := k.response("INVITE", 183)
	c.bothWays(c.offer().leg, k.audio, progress)
	k.join(progress)
	k.ask("PRACK", 200, "", fmt.Sprintf("RAck: %s 1 INVITE", progress.get("RSeq")))
	c.peer().call(number).response("INVITE", 180) // a later, silent caller's
	k.settled()
	k.never("SIP/2.0 180")
}
