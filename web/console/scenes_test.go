package console

import (
	"slices"
	"testing"
	"time"
)

// waits gives how long each of a steady run of changes is kept from the consoles.
func waits(p *pacer, from time.Time, period time.Duration, count int) (waited []time.Duration, scenes int) {
	var shownAt time.Time
	for index := range count {
		changed := from.Add(time.Duration(index) * period)
		if shownAt.Before(changed) {
			shownAt = slices.MaxFunc([]time.Time{changed, p.restUntil}, time.Time.Compare)
			p.spend(shownAt, int64(shownAt.Sub(from)/period))
			scenes++
		}
		waited = append(waited, shownAt.Sub(changed))
	}
	return waited, scenes
}

func TestChangesAreShownAtOnceUntilTheyComeTooFastToRead(t *testing.T) {
	var p pacer
	start := time.Unix(1000, 0)
	if waited, _ := waits(&p, start, scenePeriod, 1000); slices.Max(waited) != 0 {
		t.Errorf("at a readable pace a change waited %v", slices.Max(waited))
	}
	waited, scenes := waits(&p, start.Add(time.Hour), time.Millisecond, 60_000)
	if most := int(time.Minute/stormPeriod+sceneBurst/scenePeriod) + 4; slices.Max(waited[:16]) != 0 || slices.Max(waited) > stormPeriod || scenes > most {
		t.Errorf("a minute's flood made %d scenes; its first changes waited %v, and the longest %v", scenes, waited[:16], slices.Max(waited))
	}
}

func TestUrgentScenesPutNoOtherOff(t *testing.T) {
	var p pacer
	now := time.Unix(1000, 0)
	for range 1000 {
		if rest := p.spend(now, 0).Sub(now); rest > scenePeriod {
			t.Fatalf("the next scene waits %v", rest)
		}
	}
}
