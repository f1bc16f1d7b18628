package reports

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

func TestDaysWhenTheClocksChange(t *testing.T) {
	for _, day := range []struct{ zone, date, from, length string }{
		{"America/New_York", "2026-03-08", "2026-03-08T05:00:00Z", "23h0m0s"},
		{"America/New_York", "2026-11-01", "2026-11-01T04:00:00Z", "25h0m0s"},
		{"America/Havana", "2026-03-08", "2026-03-08T05:00:00Z", "23h0m0s"}, // it has no midnight
		{"America/Havana", "2026-11-01", "2026-11-01T04:00:00Z", "25h0m0s"}, // it has two
		{"America/St_Johns", "2026-01-01", "2026-01-01T03:30:00Z", "24h0m0s"},
		{"Australia/Lord_Howe", "2026-04-05", "2026-04-04T13:00:00Z", "24h30m0s"},
	} {
		from, to, err := calendarIn(day.zone).Day(day.date)
		if from.UTC().Format(time.RFC3339) != day.from || to.Sub(from).String() != day.length || err != nil {
			t.Errorf("%v runs from %v to %v (%v)", day, from, to, err)
		}
	}
}

func refusedAt(starts ...string) (ended []*calls.Call) {
	for _, start := range starts {
		ended = append(ended, play(start, script{0: {calls.CallRefused{About: anyCall, Kind: calls.Emergency}}}))
	}
	return ended
}

func TestCallsFallInTheirLocalHourDayAndShift(t *testing.T) {
	maker := makerWith(t, calendarIn("America/New_York"), refusedAt("2026-10-31T23:59:00-04:00", "2026-11-01T01:30:00-04:00",
		"2026-11-01T01:30:00-05:00", "2026-11-01T06:59:00-05:00", "2026-11-01T07:00:00-05:00", "2026-11-01T23:59:00-05:00", "2026-11-02T00:00:00-05:00")...)
	expect(t, reportOn(t, maker, "2026-11-01", "2026-11-01", Request{}), map[string]string{
		"hour":  "01:00|2|0|0|2|0|0||||\n06:00|1|0|0|1|0|0||||\n07:00|1|0|0|1|0|0||||\n23:00|1|0|0|1|0|0||||",
		"shift": "Day|1|0|0|1|0|0||||\nNight|4|0|0|4|0|0||||",
	})
	expect(t, reportOn(t, maker, "2026-10-31", "2026-11-02", Request{}), map[string]string{
		"day":   "2026-10-31|1|0|0|1|0|0||||\n2026-11-01|5|0|0|5|0|0||||\n2026-11-02|1|0|0|1|0|0||||",
		"week":  "2026-10-26|6|0|0|6|0|0||||\n2026-11-02|1|0|0|1|0|0||||",
		"month": "2026-10|1|0|0|1|0|0||||\n2026-11|6|0|0|6|0|0||||",
	})
}

func TestErlangAgreesWithTheTables(t *testing.T) {
	// The traffic that so many trunks carry at P.01.
	for trunks, traffic := range map[int]float64{2: 0.153, 5: 1.361, 10: 4.461, 24: 15.295, 100: 84.064} {
		if under, over := trunksFor(traffic-0.002, 0.01), trunksFor(traffic+0.002, 0.01); under != trunks || over != trunks+1 {
			t.Errorf("about %v E needs %d and %d trunks, want %d and one more", traffic, under, over, trunks)
		}
	}
	// The textbook case: 200 calls an hour of three minutes, and 80 % in 20 s.
	if staff, share := staffFor(10, 180, 20, 0.8); staff != 14 || math.Abs(share-0.888) > 0.001 {
		t.Errorf("got %d call takers and %v", staff, share)
	}
}

func TestPercentilesAreByNearestRank(t *testing.T) {
	var lengths spread
	for minutes := range store.Millis(100) { // the last forty are past the common range
		lengths.add((100 - minutes) * 60_000)
	}
	if got, want := lengths.row(""), []any{"", 100, 3030.0, 3000.0, 5400.0, 5700.0, 5940.0, 6000.0}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAVerdictIsNotRounded(t *testing.T) {
	for hits, want := range map[int]string{8999: Fail, 9000: Pass} {
		c := count{levels: levels{prompt: share{hits, 10_000}}}
		if row := c.serviceLevels().Rows[0]; row[4] != 90.0 || row[5] != want {
			t.Errorf("%d in 10,000 gives %v", hits, row)
		}
	}
}

func TestScheduleMakesUpMissedPeriodsAndWaitsForLiveCalls(t *testing.T) {
	floor := calls.NewFloor(calls.Rules{})
	maker := makerWith(t, calendarIn("America/New_York"), refusedAt("2026-03-08T06:59:00-04:00", "2026-03-08T07:00:00-04:00")...)
	schedule := Schedule{Maker: maker, Folder: t.TempDir(), Formats: []string{"csv"}, Floor: func() *calls.Floor { return floor }}
	expectAt := func(now, want string) {
		t.Helper()
		for _, period := range []string{"shift", "day", "week", "month"} {
			if err := schedule.catchUp(t.Context(), period, must(time.Parse(time.RFC3339, now))); err != nil {
				t.Fatal(err)
			}
		}
		written := must(schedule.Written())
		if got := strings.ReplaceAll(strings.Join(written, " "), ".csv", ""); got != want {
			t.Fatalf("at %s it wrote %s, want %s", now, got, want)
		}
	}
	clearFolder := func() { schedule.Folder = t.TempDir() }
	expectAt("2026-03-07T20:00:00-05:00", "shift-2026-03-07-0700 day-2026-03-06 month-2026-02 week-2026-02-23")
	clearFolder()
	floor = floor.With(must(time.Parse(time.RFC3339, "2026-03-08T23:59:00-04:00")), rings(1, calls.ALIFound, "")...)
	expectAt("2026-03-09T00:05:00-04:00", "shift-2026-03-08-0700 day-2026-03-07 shift-2026-03-07-1930")
	night := string(must(os.ReadFile(filepath.Join(schedule.Folder, "shift-2026-03-07-1930.csv"))))
	if !strings.Contains(night, "2026-03-07 19:30 EST to 2026-03-08 07:00 EDT") || !strings.Contains(night, "\nReceived,1\r") {
		t.Errorf("the night's report is\n%s", night)
	}
	clearFolder()
	floor = calls.NewFloor(calls.Rules{})
	expectAt("2026-03-09T00:06:00-04:00", "day-2026-03-08 week-2026-03-02")
}
