package cluster

import (
	"testing"
	"time"

	"pgregory.net/rapid"
)

const gateway = "trunk group 911"

func TestCallsMoveOnlyToABetterPlace(t *testing.T) {
	began := time.Now()
	steady := func(round map[string]bool) (c contacts) {
		for turn := range 3 {
			c = c.with(began.Add(time.Duration(turn)*hurriedPeriod), round)
		}
		return c
	}
	type reach = map[string]bool
	for name, each := range map[string]struct {
		active, standby reach
		unstaffed, move bool
	}{
		"the active server has lost a gateway": {active: reach{gateway: false}, standby: reach{gateway: true}, move: true},
		"both have":                            {active: reach{gateway: false}, standby: reach{gateway: false}},
		"the standby says nothing":             {active: reach{gateway: false}},
		"each has one gateway":                 {active: reach{gateway: false, "other": true}, standby: reach{gateway: true, "other": false}},
		"trunks come before consoles":          {active: reach{gateway: false, consoles: true}, standby: reach{gateway: true, consoles: false}, move: true},
		"consoles are lost":                    {active: reach{gateway: true, consoles: false}, standby: reach{gateway: true, consoles: true}, move: true},
		"nobody has a console":                 {active: reach{consoles: false}, standby: reach{consoles: true}, unstaffed: true},
		"desk phones are lost":                 {active: reach{phones: false}, standby: reach{phones: true}, move: true},
	} {
		active, standby := steady(each.active), steady(each.standby)
		if got := active.worseThan(standby, !each.unstaffed); len(got) > 0 != each.move {
			t.Errorf("%s: the reasons to move are %q", name, got)
		}
	}
	rapid.Check(t, func(p *rapid.T) {
		draw := rapid.MapOf(rapid.SampledFrom([]string{gateway, "other", phones, consoles}), rapid.Bool())
		a, b := steady(draw.Draw(p, "a")), steady(draw.Draw(p, "b"))
		if len(a.worseThan(b, true)) > 0 && len(b.worseThan(a, true)) > 0 {
			p.Fatalf("each would hand the calls to the other")
		}
	})
}

// TestAGatewayThatComesAndGoesForBothMovesNothing has two servers ask at their own moments, by clocks that differ.
func TestAGatewayThatComesAndGoesForBothMovesNothing(t *testing.T) {
	rapid.Check(t, func(p *rapid.T) {
		const step, skew = 100 * time.Millisecond, time.Hour
		var servers [2]contacts
		var due [2]int
		began, up, changeAt := time.Now(), true, 0
		for tick := range 600 {
			now := began.Add(time.Duration(tick) * step)
			if tick == changeAt {
				up, changeAt = !up, tick+rapid.IntRange(int(idlePeriod/step), 120).Draw(p, "spell")
			}
			for index := range servers {
				if tick == due[index] {
					servers[index] = servers[index].with(now.Add(time.Duration(index)*skew), map[string]bool{gateway: up})
					due[index] += int(rapid.SampledFrom([]time.Duration{hurriedPeriod, idlePeriod}).Draw(p, "period") / step)
				}
			}
			if reasons := servers[0].worseThan(servers[1].onOurClock(now.Add(skew), now), true); len(reasons) > 0 {
				p.Fatalf("at %v the calls would move for %q", now.Sub(began), reasons)
			}
		}
	})
}

func TestAServerWaitsLongerEachTimeThatItGivesCallsUp(t *testing.T) {
	var d moveLimiter
	now := time.Now()
	for _, want := range []time.Duration{0, 30 * time.Second, time.Minute, 2 * time.Minute, 4 * time.Minute, maxMoveRest, maxMoveRest} {
		if want > 0 && d.allows(now.Add(want-time.Second)) || !d.allows(now.Add(want)) {
			t.Fatalf("it waits %v, not %v", d.rest, want)
		}
		now = now.Add(want)
		d.moved(now)
	}
	if d.moved(now.Add(moveMemory + time.Second)); d.rest != moveRest {
		t.Errorf("after a calm it waits %v", d.rest)
	}
}
