package switchboard

import (
	"errors"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestAFailingFlushIsTheJournalsAlarm(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, fault := New(calls.NewFloor(calls.Rules{}), calls.Entry{}, 0, nil), errors.New("input/output error")
		s.WatchFlushes(func() error { return fault })
		if alarm, _ := s.writer.alarm().(calls.AlarmRaised); alarm.Severity != calls.Major || !strings.Contains(alarm.Text, "cannot be flushed") {
			t.Errorf("the alarm is %+v", alarm)
		}
		fault = nil
		time.Sleep(calmPeriod)
		if _, cleared := s.writer.alarm().(calls.AlarmCleared); !cleared {
			t.Error("the alarm stays")
		}
	})
}

func TestEntriesFromMemoryAreTakenUpWholeOrNotAtAll(t *testing.T) {
	about, now := calls.About{Call: "call"}, time.Now()
	entries := []calls.Entry{
		{Seq: 1, At: now, Event: calls.Presented{About: about, Kind: calls.Emergency}},
		{Seq: 2, At: now.Add(time.Second), Event: calls.CallEnded{About: about}},
		{Seq: 3, At: now.Add(time.Second), Event: calls.Audited{}},
	}
	s := New(calls.NewFloor(calls.Rules{}), calls.Entry{}, 0, nil)
	if err := s.Resume(entries[1:]); err == nil || len(s.Unsaved()) != 0 || s.Snapshot().Last.Seq != 0 {
		t.Fatalf("the end of an unknown call gave %v", err)
	}
	if err := s.Resume(entries); err != nil {
		t.Fatal(err)
	}
	if batches := s.Unsaved(); len(batches) != 2 || len(batches[1].Ended) != 1 || s.Snapshot().Last.Seq != 3 || len(s.Remembered(2)) != 2 {
		t.Errorf("the batches are %+v", batches)
	}
}
