package trunk

import (
	"net/netip"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/trunk/mf"
)

func TestTrunkTestGetsBusyToneForABoundedTime(t *testing.T) {
	t.Parallel()
	c := start(t, kindGateway, func(o *Options) { o.timers.trunkTest = 2 * time.Second })
	var last *call
	for _, spill := range []string{"*8#", "*48B", "8"} {
		last = c.peer().call(spill)
		c.notice("911 tested")
		last.audio.hearsTone()
	}
	last.response("INVITE", 486)
	last.never("SIP/2.0 200")
	same(t, "the count of offers and changes", len(c.offers.all())+len(c.changes.all()), 0)
}

func TestGatewayTestFormsRingOnOtherKinds(t *testing.T) {
	for kind, from := range map[string]string{kindSIP: "8", kindAdmin: "*8#"} {
		c := start(t, kind)
		c.peer().call(from)
		same(t, kind, c.offer().ANI, calls.FailedANI())
	}
}

// outpulser is a source that plays once.
type outpulser struct{ samples []int16 }

func (o *outpulser) ReadFrame(frame *audio.Frame) bool {
	clear(frame[:])
	o.samples = o.samples[copy(frame[:], o.samples):]
	return true
}

// seize opens an in-band trunk. Its audio runs on the center's own mixer, so that a
// loaded machine stalls both ends alike.
func (c *center) seize() (k *call, outpulse func(samples []int16)) {
	line := must(c.options.Ports.Open())
	c.t.Cleanup(line.Close)
	k = c.peer().newCall(number) // the gateway's own number, which must never be shown
	port := &rtpPeer{addr: netip.AddrPortFrom(loopback, uint16(line.Port()))}
	wink := k.ask("INVITE", 183, port.sdp())
	line.SetPeer(media.Peer{Path: media.Path{Addr: netip.AddrPortFrom(loopback, wink.port("audio"))}})
	return k, func(samples []int16) {
		source := &outpulser{append(make([]int16, audio.Rate/4), samples...)}
		c.options.Mixer.SetBridge(k.id, []media.Route{{To: line, From: []media.Feed{{Source: source}}}, {To: &k.ear, From: []media.Feed{{Source: line}}}})
	}
}

func unhurriedSpill(o *Options) { o.timers.spill, o.timers.symbol = time.Minute, time.Minute }

func TestInbandSpills(t *testing.T) {
	t.Parallel()
	c := start(t, kindInband, unhurriedSpill)
	threeTones := append(append(mf.Encode("*0555"), audio.Chord(480, -7, 700, 900, 1100)...), make([]int16, 480)...)
	spills := map[calls.ANI][]int16{
		{Number: "6035550143", Flashing: true, Status: calls.ANIOK}:       mf.Encode("*55550143#"),
		{Number: "8025550144", Flashing: true, Status: calls.ANIOK}:       mf.Encode("*448025550144A"),
		{Number: "8025550145", Pseudo: "8025119001", Status: calls.ANIOK}: mf.Encode("*408025550145#*8025119001#"),
		{Number: "8029110123", Status: calls.ANIESCO}:                     mf.Encode("*09110123#"),
		calls.FailedANI(): append(threeTones, mf.Encode("146#")...),
	}
	for _, samples := range spills {
		_, outpulse := c.seize()
		outpulse(samples)
	}
	for range len(spills) {
		got := c.offer().ANI
		if spills[got] == nil {
			t.Fatalf("offered %+v", got)
		}
		delete(spills, got)
	}
}

func TestDirectEndOfficeTrunkGetsASecondWink(t *testing.T) {
	t.Parallel()
	c := start(t, kindInband, unhurriedSpill)
	k, outpulse := c.seize()
	outpulse(mf.Encode("*911#"))
	k.response("INVITE", 183)
	outpulse(mf.Encode("*55550143#"))
	o := c.offer()
	same(t, "the ANI", o.ANI, calls.ANI{Number: "8025550143", Status: calls.ANIOK})
	c.answer(k, o.leg)
}

func TestInbandTrunkTest(t *testing.T) {
	t.Parallel()
	c := start(t, kindInband, unhurriedSpill)
	k, outpulse := c.seize()
	outpulse(mf.Encode("*8#"))
	c.notice("911 tested")
	testkit.Eventually(t, "busy tone", k.ear.heard.Load)
	k.ask("CANCEL", 200, "")
	k.response("INVITE", 487)
	same(t, "the count of offers and changes", len(c.offers.all())+len(c.changes.all()), 0)
}

func TestMissingOrUnfinishedSpillRingsWithZeros(t *testing.T) {
	t.Parallel()
	silent := start(t, kindInband, func(o *Options) { o.timers.spill = 50 * time.Millisecond })
	silent.seize()
	same(t, "the ANI after silence", silent.offer().ANI, calls.FailedANI())
	silent.peer().newCall(number).ask("INVITE", 180, "")
	same(t, "the ANI without early media", silent.offer().ANI, calls.FailedANI())

	stalled := start(t, kindInband, func(o *Options) { o.timers.spill = time.Minute })
	_, outpulse := stalled.seize()
	outpulse(mf.Encode("*0555"))
	same(t, "the ANI after half a spill", stalled.offer().ANI, calls.FailedANI())
}

func TestHangUpDuringTheSpillIsStillOffered(t *testing.T) {
	c := start(t, kindInband, unhurriedSpill)
	k, outpulse := c.seize()
	outpulse(mf.Encode("*0555"))
	k.ask("CANCEL", 200, "")
	o := c.offer()
	same(t, "the ANI", o.ANI, calls.FailedANI())
	c.expect(o.leg, Ended, "hung up")
	c.stillUp()
}
