package calls

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"
)

func TestNotesStayWithTheCallForWhoeverTakesItNext(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.act(1, AddNote{"a", " Dog in the <b>yard</b>\r\nSide\tdoor \u202e"})
	r.act(1, Hold{"a"})
	r.act(2, Retrieve{"a"})
	r.act(2, AddNote{"a", "Awake now"})
	notes := r.Calls["a"].Notes
	equal(t, "notes", len(notes), 2)
	equal(t, "the first", notes[0], Note{"Dog in the <b>yard</b>\nSide door", "taker01", r.now})
	equal(t, "the second's author", notes[1].User, "taker02")
}

func TestWhatIsWrittenOnACallHasLimits(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.refuses(1, AddNote{"a", " \n"}, "empty")
	r.refuses(1, AddNote{"a", "a\x1b[2J"}, "cannot be shown")
	r.refuses(1, AddNote{"a", strings.Repeat("é", MaxNote+1)}, "over 1000 characters")
	for range MaxNotes {
		r.act(1, AddNote{"a", strings.Repeat("é", MaxNote)})
	}
	r.refuses(1, AddNote{"a", "one more"}, "100 notes already")
	r.refuses(1, Classify{"a", CallType(strings.Repeat("x", MaxTypeName+1))}, "over 40 characters")
	for words, spot := range map[string]Spot{
		"Give an address":     {Address: " "},
		"over 200 characters": {Address: strings.Repeat("x", MaxReportedAddress+1)},
		"cannot be shown":     {Address: "75 Quarry\x00"},
		"both":                {Address: "75 Quarry Rd", Lat: new(44.0)},
		"from -85 to 85":      {Lat: new(95.0), Lon: new(-72.0)},
		"from -180 to 180":    {Lat: new(44.0), Lon: new(math.NaN())},
		"is no location":      {Lat: new(0.0), Lon: new(0.0)},
	} {
		r.refuses(1, Locate{"a", spot}, words)
	}
}

func TestACallCanBeWrittenOnUntilItIsFiled(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.act(1, Release{"a"})
	r.wait(time.Hour) // it is still on the screen
	r.act(1, Classify{"a", "test"})
	r.ring("b", "sip", "8025550129")
	r.act(1, Answer{"b"})
	r.act(1, AddNote{"a", "Typed as the next call came"})
	equal(t, "type", r.Calls["a"].Type, "test")
	equal(t, "notes on the next call", len(r.Calls["b"].Notes), 0)
	r.act(1, Classify{"a", ""})
	equal(t, "type", r.Calls["a"].Type, "")
	r.wait(fileAfter)
	r.refuses(1, AddNote{"a", "Too late"}, "gone to the history")
}

func TestAMonitorCannotWriteOnTheCall(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.act(9, Monitor{"a"})
	for _, action := range []Action{AddNote{"a", "x"}, Classify{"a", "test"}, Locate{"a", Spot{Address: "x"}}, WithdrawLocation{"a"}} {
		r.refuses(9, action, "would see that")
	}
}

func TestAReportedLocationStandsBesideALIAndCanBeWithdrawn(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.report(ALIAnswer{"a", ALI{Status: ALIFound, HouseNumber: "22", Street: "MILL ST", Lat: new(44.1), Lon: new(-72.1)}})
	r.act(1, Locate{"a", Spot{Address: "75  Quarry Rd,\nMillbrook", Lat: new(44.2), Lon: new(-72.2)}})
	r.report(ALIAnswer{"a", r.Calls["a"].ALI})
	call := r.Calls["a"]
	equal(t, "reported", call.Reported.InWords(), "75 Quarry Rd, Millbrook")
	equal(t, "by", call.Reported.User, "taker01")
	equal(t, "ALI", call.ALI.Address(), "22 MILL ST")
	equal(t, "location", call.Location().Lat, 44.1)
	r.act(1, WithdrawLocation{"a"})
	equal(t, "reported", r.Calls["a"].Reported, nil)
}

func TestACallbackCarriesWhatWasWrittenButNotTheType(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	for _, action := range []Action{AddNote{"a", "Cut off"}, Classify{"a", "fire"}, Locate{"a", Spot{Address: "75 Quarry Rd"}}, Release{"a"}} {
		r.act(1, action)
	}
	r.act(2, CallBack{"b", r.Calls["a"]})
	r.act(2, AddNote{"b", "Reached"})
	back := r.Calls["b"]
	equal(t, "the callback", fmt.Sprint(len(back.Notes), back.Notes[0].User, back.Reported.Address, back.Type), fmt.Sprint(2, "taker01", "75 Quarry Rd", CallType("")))
	equal(t, "notes on the first call", len(r.Calls["a"].Notes), 1)
}

func TestDistancesAreInFeetAndMilesUnlessMetersAreChosen(t *testing.T) {
	for meters, want := range map[float64][2]string{
		0: {"0 ft", "0 m"}, 30.48: {"100 ft", "30 m"}, 804: {"2638 ft", "804 m"}, 805: {"0.5 mi", "805 m"},
		999.6: {"0.6 mi", "1.0 km"}, 16093.44: {"10.0 mi", "16.1 km"},
	} {
		equal(t, "distance", [2]string{Units("").Distance(meters), Meters.Distance(meters)}, want)
	}
	equal(t, "height", Feet.Height(1609.344), "5280 ft")
	update := Update{Text: "Moved 305 m north · Now VoIP", Move: Move{304.8, "north"}}
	equal(t, "update", update.In(Feet), "Moved 1000 ft north · Now VoIP")
}
