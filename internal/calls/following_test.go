package calls_test

import (
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// followed is one wireless call on a clock that the test moves.
type followed struct {
	t     *testing.T
	floor *calls.Floor
	now   time.Time
}

func follow(t *testing.T, first calls.ALI) *followed {
	f := &followed{t: t, now: time.Unix(1e9, 0), floor: calls.NewFloor(calls.Rules{
		Groups:      []calls.TrunkGroup{{Name: "911", Kind: calls.Emergency, Trunks: []int{1}}},
		LookupRules: calls.LookupRules{HasALI: true, RebidFirst: 15 * time.Second, RebidEvery: 30 * time.Second},
	})}
	f.do(calls.Arrive{Call: "c", Group: "911", ANI: calls.ANI{Number: "8025550190", Status: calls.ANIOK}})
	f.hears(first)
	return f
}

func (f *followed) do(command calls.Command) {
	f.t.Helper()
	var err error
	if f.floor, _, err = f.floor.Do(command, f.now); err != nil {
		f.t.Fatal(err)
	}
}

func (f *followed) hears(record calls.ALI) *calls.Call {
	f.do(calls.ALIAnswer{Call: "c", ALI: record})
	return f.floor.Calls["c"]
}

// untilRebid gives the seconds until ALI is asked again, or -1.
func (f *followed) untilRebid() int {
	for second := range 50 {
		if f.do(calls.Tick{}); f.floor.Calls["c"].Rebidding {
			return second
		}
		f.now = f.now.Add(time.Second)
	}
	return -1
}

func recordAt(class string, lat float64) calls.ALI {
	return calls.ALI{Status: calls.ALIFound, Class: class, Callback: "8025550177", Lat: &lat, Lon: new(-72.5)}
}

func TestWirelessCallsAreRebidUntilTheCallerGoes(t *testing.T) {
	f := follow(t, recordAt("WPH1", 44))
	var waits []int
	for _, answer := range []calls.ALI{recordAt("WPH2", 44.1), {Status: calls.ALIFailed}, recordAt("WPH2", 44.2)} {
		waits = append(waits, f.untilRebid())
		f.hears(answer)
	}
	f.do(calls.PartyProgress{Call: "c", State: calls.PartyEnded})
	waits = append(waits, f.untilRebid(), follow(t, recordAt("RESD", 44)).untilRebid())
	if want := []int{15, 30, 30, -1, -1}; !slices.Equal(waits, want) {
		t.Fatalf("waited %v, want %v", waits, want)
	}
}

func TestACorrectedAddressDropsTheOldPosition(t *testing.T) {
	if fix := follow(t, recordAt("RESD", 44)).hears(calls.ALI{Status: calls.ALIFound, Class: "RESD", Street: "ELM ST"}).Location(); fix != nil {
		t.Fatalf("it is still at %+v", fix)
	}
}

func TestOnlyTheCallersOwnFixesAreKept(t *testing.T) {
	f := follow(t, recordAt("WPH1", 44))
	if call := f.floor.Calls["c"]; len(call.Fixes) != 0 || !call.LocatesTower() {
		t.Fatalf("a tower was taken for the caller: %+v", call.Lookup)
	}
	stranger := recordAt("WPH2", 45)
	stranger.Callback = "8025550178"
	for _, step := range []struct {
		record calls.ALI
		lat    float64
		age    time.Duration
		update string
	}{
		{recordAt("WPH2", 44.1), 44.1, 0, "First position · Now Wireless Phase II"},
		{recordAt("WPH2", 44.101), 44.101, 0, "Moved 111 m north"},
		{recordAt("WPH2", 44.101), 44.101, time.Minute, "Moved 111 m north"},
		{stranger, 44.101, 2 * time.Minute, "Moved 111 m north"},
		{recordAt("WPH1", 44), 44.101, 3 * time.Minute, "Now Wireless Phase I"},
	} {
		f.now = f.now.Add(time.Minute)
		call := f.hears(step.record)
		if call.Location().Lat != step.lat || f.now.Sub(call.LocatedAt()) != step.age || call.Update.Text != step.update || call.LocatesTower() {
			t.Fatalf("want %+v, got %+v", step, call.Lookup)
		}
	}
	for step := range 500 {
		f.hears(recordAt("WPH2", 40+float64(step)/100))
	}
	if fixes := f.floor.Calls["c"].Fixes; len(fixes) != 120 || fixes[0].Lat != 44.1 || fixes[119].Lat != 44.99 {
		t.Fatalf("the trail has %d fixes, from %v", len(fixes), fixes[0].Lat)
	}
}
