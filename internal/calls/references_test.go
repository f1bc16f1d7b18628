package calls

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

const heldLink, blockLink = "https://lis.example/a", "https://adr.example/b"

func followsLinks(rules *Rules) {
	rules.Fetches, rules.WithoutALI, rules.RebidFirst, rules.RebidEvery = true, []string{"sip"}, 15*time.Second, 30*time.Second
}

func fixAt(lat float64, method string) CallData {
	return CallData{Location: &Location{Lat: lat, Lon: -72.57, Source: SourcePIDF, Method: method}}
}

// ringWithLinks brings a call named "a".
func (r *room) ringWithLinks(group string, brought CallData) {
	brought.References = []Reference{{heldLink, PurposeLocation}, {blockLink, "EmergencyCallData.Comment"}}
	brought.Faults = append(brought.Faults, FaultLocationLink)
	r.report(Arrive{Call: "a", Group: group, ANI: ANI{Number: "8025550142", Status: ANIOK}, Data: brought})
}

func (r *room) fetched(data CallData, fault string) *Call {
	r.wait(time.Second)
	r.report(DataArrived{Call: "a", Key: heldLink, Data: data, Fault: fault})
	return r.Calls["a"]
}

func (r *room) asks() string {
	return fmt.Sprint(r.Calls["a"].Sources[0].Asks, r.Calls["a"].Sources[1].Asks)
}

func TestACenterOffTheNetworkFollowsNoLink(t *testing.T) {
	r := newRoom(t, nil)
	r.ringWithLinks("sip", CallData{})
	r.act(1, Rebid{"a"})
	if call := r.Calls["a"]; call.Sources != nil || !slices.Equal(call.Data.Faults, []string{FaultLocationLink}) {
		t.Errorf("got %+v", call)
	}
}

func TestLinksAreFollowedAtOnceAndAgainWhileTheCallerStays(t *testing.T) {
	r := newRoom(t, followsLinks)
	r.ringWithLinks("sip", CallData{})
	if call := r.expect("a", Ringing, 0); !call.Locating() || call.Data.Faults != nil || call.ALI.Status != "" {
		t.Fatalf("got %+v", call)
	}
	r.act(1, Answer{"a"})
	r.report(DataArrived{Call: "a", Key: blockLink, Data: CallData{Rows: []DataRow{{"Comment", "Dog", "Comment"}}}})
	equal(t, "locating", r.fetched(fixAt(44.26, "GPS"), "").Locating(), false)
	r.wait(14 * time.Second)
	equal(t, "asks", r.asks(), "1 1")
	r.wait(time.Second)
	equal(t, "asks after the first wait", r.asks(), "2 1")
	call := r.fetched(fixAt(44.261, "GPS"), "")
	equal(t, "what changed", fmt.Sprint(call.Update.Text, len(call.Fixes), call.Data.Rows), "Moved 111 m north2 [{Comment Dog Comment}]")
	r.wait(30 * time.Second)
	again := r.fetched(fixAt(44.261, "GPS"), "")
	equal(t, "a repeated position is news", !again.FetchedAt.Equal(call.FetchedAt) || !again.LocatedAt().Equal(call.LocatedAt()), false)
	r.act(1, Rebid{"a"})
	equal(t, "asks after a rebid", r.asks(), "4 2")
	equal(t, "CAD hears of a call taker's rebid", r.fetched(fixAt(44.261, "GPS"), "").FetchedAt, r.now)
	r.hangUp("a")
	r.wait(45 * time.Second)
	equal(t, "asks after the end", r.asks(), "4 2")
}

func TestAPoorerAnswerLeavesTheLocationAndSaysSo(t *testing.T) {
	measured := func(lat float64, ago time.Duration) CallData {
		data := fixAt(lat, "GPS")
		data.Location.MeasuredAt = morning.Add(-ago)
		return data
	}
	r := newRoom(t, followsLinks)
	r.ringWithLinks("sip", CallData{})
	equal(t, "the fault", strings.Join(r.fetched(CallData{}, "no answer").Data.Faults, ""), "The caller's location could not be fetched: no answer.")
	equal(t, "faults once it answers", len(r.fetched(measured(44.26, 0), "").Data.Faults), 0)
	for words, answer := range map[string]DataArrived{
		"no answer": {Fault: "no answer"}, "only the cell tower": {Data: fixAt(45, "Cell")},
		"holds no location": {Data: CallData{Faults: []string{FaultDefault}}}, "older than its last": {Data: measured(45, time.Minute)},
	} {
		call := r.fetched(answer.Data, answer.Fault)
		if faults := strings.Join(call.Data.Faults, ""); call.Location().Lat != 44.26 || !strings.Contains(faults, words) || !strings.Contains(faults, "out of date") {
			t.Errorf("%s: got %+v", words, call.Data)
		}
	}
}

func TestAFetchedPositionOutdatesWhatTheCallBrought(t *testing.T) {
	r, tower := newRoom(t, followsLinks), fixAt(45, "Cell")
	tower.Faults = []string{FaultTower}
	r.ringWithLinks("sip", tower)
	if call := r.fetched(fixAt(44.26, "GPS"), ""); call.LocatesTower() || call.Data.Faults != nil || len(call.Fixes) != 1 {
		t.Errorf("after a tower: %+v", call)
	}

	r = newRoom(t, followsLinks)
	home := fixAt(44.26, "GPS")
	home.Civic = Civic{HouseNumber: "418", Street: "Oak St"}
	r.ringWithLinks("sip", home)
	equal(t, "the address of a caller in the yard", r.fetched(fixAt(44.2602, "GPS"), "").Data.Address(), "418 Oak St")
	if call := r.fetched(fixAt(44.27, "GPS"), ""); call.Data.Address() != "" || !strings.Contains(call.Update.Text, "Address was 418 Oak St") || len(call.Fixes) != 3 {
		t.Errorf("a caller who drove off: %+v", call)
	}
}

func TestARefusedLinkIsNotTriedAgainAndAFailedBlockNotForEver(t *testing.T) {
	r := newRoom(t, followsLinks)
	r.ringWithLinks("sip", CallData{})
	r.report(DataArrived{Call: "a", Key: heldLink, Fault: "not listed", Refused: true})
	for range 5 {
		r.report(DataArrived{Call: "a", Key: blockLink, Fault: "no answer"})
		r.wait(time.Minute)
	}
	equal(t, "asks", r.asks(), "1 3")
	equal(t, "faults", len(r.Calls["a"].Data.Faults), 2)
}

func TestAGroupWithoutALIHasNothingToRebidWithoutALink(t *testing.T) {
	r := newRoom(t, followsLinks)
	r.talk("sip")
	r.refuses(1, Rebid{"a"}, "does without ALI")
}

func TestWhateverLinksSayTheCallersLocationIsNeverLostAndTheJournalReplays(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rules := testRules()
		followsLinks(&rules)
		floor, replayed, now := NewFloor(rules), NewFloor(Rules{}), morning
		data := func() CallData {
			d := pick(t, CallData{}, fixAt(pick(t, 44.26, 44.2601, 44.3), pick(t, "GPS", "Cell")))
			if d.Location != nil {
				d.Location.MeasuredAt = pick(t, time.Time{}, now, morning.Add(-time.Hour), now.Add(time.Hour))
			}
			d.Civic, d.Crash = pick(t, Civic{}, Civic{}, Civic{Street: "Oak St"}, Civic{Street: "Elm St"}, Civic{Community: "Millbrook"}), pick(t, "", "Vehicle crash")
			for range pick(t, 0, 1, 9) {
				d.Refer(Reference{fmt.Sprint("link", rapid.IntRange(0, 30).Draw(t, "link")), pick(t, PurposeLocation, "EmergencyCallData.Comment")})
			}
			return d
		}
		commands := []Command{SignIn{actorAt(1)}, Arrive{Call: "a", Group: pick(t, "sip", "cama"), Data: data(), Medium: pick(t, VoiceCall, TextCall)}}
		for step := range 40 {
			now = now.Add(pick(t, time.Second, 20*time.Second))
			if step >= len(commands) {
				key := "vehicle"
				if sources := floor.Calls["a"].Sources; sources != nil {
					key = pick(t, sources...).URI
				}
				arrived := DataArrived{Call: "a", Key: key, Data: data()}
				commands = append(commands, pick[Command](t, arrived, arrived, DataArrived{Call: "a", Key: key, Fault: "no answer"}, Tick{}, Restart{}, Act{actorAt(1), Rebid{"a"}},
					ALIAnswer{"a", ALI{Status: ALIFound, Class: pick(t, "WPH2", "WPH1", "RESD"), Lat: pick(t, nil, new(44.1), new(44.2)), Lon: new(-72.5)}}))
			}
			untouched := asJSON(t, floor)
			next, events, _ := floor.Do(commands[step], now)
			if asJSON(t, floor) != untouched {
				t.Fatalf("%#v changed the floor that it was given", commands[step])
			}
			for _, event := range events {
				decoded, err := DecodeEvent(EventName(event), []byte(asJSON(t, event)))
				if err != nil {
					t.Fatal(err)
				}
				replayed = replayed.With(now, decoded)
			}
			if was, is := floor.Calls["a"], next.Calls["a"]; was != nil && (was.Data.locatesCaller() && !is.Data.locatesCaller() || len(is.Sources) > MaxReferences+1) {
				t.Fatalf("%#v left %s", commands[step], asJSON(t, is))
			}
			floor = next
		}
		if asJSON(t, replayed) != asJSON(t, floor) {
			t.Fatalf("replaying gave\n%s\nwant\n%s", asJSON(t, replayed), asJSON(t, floor))
		}
	})
}
