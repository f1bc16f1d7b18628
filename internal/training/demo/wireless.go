package demo

import (
	"fmt"
	"math"
	"time"

	"github.com/answerpoint/answerpoint/internal/training/sim"
)

const (
	movingKey, movingCallback = "8025550193", "8025550174"
	crashWitnesses            = 10
)

func mobile(callback string, lat, lon, uncertainty float64) sim.Subscriber {
	return sim.Subscriber{
		Class: "WPH2", Name: "EXAMPLE WIRELESS", HouseNumber: "1200", Street: "ROUTE 12 - NE SECTOR",
		Callback: callback, Lat: lat, Lon: lon, UncertaintyM: uncertainty,
	}
}

// driver goes to and fro across town, five minutes each way.
func driver(driven time.Duration) sim.Subscriber {
	along := math.Abs(math.Remainder(driven.Minutes()/5, 2))
	return mobile(movingCallback, 44.2501+0.02*along, -72.5894+0.028*along+0.003*math.Sin(2*math.Pi*along), math.Round(30+15*math.Cos(20*along)))
}

func witnessNumbers(index int) (callback, key string) {
	return fmt.Sprint("60355501", 10+index), fmt.Sprint("41355501", 10+index)
}

// witness stands within sight of the crash, but for the last, who has an emergency of their own across town.
func witness(index int) sim.Subscriber {
	callback, _ := witnessNumbers(index)
	if index == crashWitnesses {
		return mobile(callback, 44.25211, -72.590386, 20)
	}
	turn, reach := float64(index)*2.4, 0.0002+0.00005*float64(index)
	return mobile(callback, 44.26711+reach*math.Cos(turn), -72.566386+1.4*reach*math.Sin(turn), float64(20+index*7%30))
}

func wirelessCall(callback, key string) sim.CallSpec {
	return sim.CallSpec{From: "*40" + callback + "#*" + key + "#", To: wirelessLine}
}

// crashCalls hides the odd one out among the others.
func crashCalls() (burst []scenario) {
	for _, index := range []int{0, 1, 2, 3, 4, 5, 6, crashWitnesses, 7, 8, 9} {
		s := scenario{title: "Witness to the crash", spec: wirelessCall(witnessNumbers(index)), voice: "crash"}
		if index == crashWitnesses {
			s.title, s.voice = "Another emergency", "smoke"
		}
		burst = append(burst, s)
	}
	return burst
}

// lookUp is the town's ALI database.
func (t *town) lookUp(number string) (sim.Subscriber, bool) {
	if number == movingKey {
		t.mu.Lock()
		defer t.mu.Unlock()
		return inTown(driver(time.Since(t.setOff))), true
	}
	for index := range crashWitnesses + 1 {
		if _, key := witnessNumbers(index); key == number {
			return inTown(witness(index)), true
		}
	}
	return lookUp(number)
}
