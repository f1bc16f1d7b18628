package cluster

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/health"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	standbyLink = "Standby"
	// lagLimit is how long a member may take over an agreed record, and skewLimit how far its clock may be from this one's.
	lagLimit, skewLimit = 5 * time.Second, time.Second
	rescuePeriod        = 10 * time.Second
)

// troubles are the alarms that a member would raise of its own machine, by key.
type troubles struct {
	mu    sync.Mutex
	texts map[string]string
}

func (t *troubles) post(command calls.Command) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.texts == nil {
		t.texts = map[string]string{}
	}
	switch alarm := command.(type) {
	case calls.AlarmRaised:
		t.texts[alarm.Key] = alarm.Text
	case calls.AlarmCleared:
		delete(t.texts, alarm.Key)
	}
}

func (n *Node) watchMachine(ctx context.Context) {
	var probes sync.WaitGroup
	defer probes.Wait()
	for _, probe := range health.Probes(n.cfg.Load) {
		probes.Go(func() { probe.Run(ctx, n.troubles.post) })
	}
	for ; ctx.Err() == nil; clock.Sleep(ctx, rescuePeriod) {
		var command calls.Command = calls.AlarmCleared{Key: "database"}
		if damaged, _ := store.AwaitingRescue(n.config().DataDir); damaged != "" { // a folder that cannot be read is the disk's trouble
			command = calls.AlarmRaised{Key: "database", Text: "Nothing expires until the damaged database is moved out of the data folder"}
		}
		n.troubles.post(command)
	}
}

func (n *Node) ownTroubles() map[string]string {
	texts := map[string]string{}
	n.troubles.mu.Lock()
	maps.Copy(texts, n.troubles.texts)
	n.troubles.mu.Unlock()
	switch why := n.log.whyOut.Load(); {
	case why != nil && errors.Is(*why, errDamagedLog):
		texts["journal"] = "Its copy of the cluster's log is damaged: remove the member, and join it again"
	case n.diskFailed():
		texts["journal"] = "The disk is full or has failed"
	}
	return texts
}

// troublesOf adds what only another member can see to what one says of itself.
func troublesOf(peer Status, own contacts) map[string]string {
	texts := map[string]string{}
	maps.Copy(texts, peer.Troubles)
	if lacking := peer.Contacts.lacks(own, lagLimit); len(lacking) > 0 {
		texts["reach"] = "It cannot reach " + strings.Join(lacking, " or ")
	}
	if peer.skewed {
		texts["skew"] = "The clock is more than 1 s from the active server's"
	}
	if peer.Protocol == 0 {
		texts["release"] = "It runs an earlier release, which may not read this one's records: upgrade it"
	}
	return texts
}

// skewed judges a member's clock, which was read at some moment between the question and the answer.
func skewed(theirs, asked, heard time.Time) bool {
	return !theirs.IsZero() && (asked.Sub(theirs) > skewLimit || theirs.Sub(heard) > skewLimit)
}

// lagMeter knows a record that was agreed between one and two lagLimits ago.
type lagMeter struct {
	due, next uint64
	at        time.Time
}

func (m *lagMeter) overdue(agreed uint64, now time.Time) uint64 {
	if now.Sub(m.at) >= lagLimit {
		m.due, m.next, m.at = m.next, agreed, now
	}
	return m.due
}

// wantedAlarms also reports whether a standby is ready.
func (n *Node) wantedAlarms() (alarms map[string]calls.AlarmRaised, standby bool) {
	alarms = map[string]calls.AlarmRaised{}
	minor := func(key, text string) { alarms["cluster "+key] = calls.AlarmRaised{Severity: calls.Minor, Text: text} }
	agreed, _ := n.log.reach()
	overdue := n.lag.overdue(agreed.Index, time.Now())
	for _, member := range n.Members() {
		standby = standby || member.Role == Standby
		switch peer, isPeer := n.peers.named(member.Name); {
		case member.Role == Unreachable, member.Role == CatchingUp:
			minor(member.Name, "Cluster member "+member.Name+" is "+string(member.Role))
		case isPeer && !peer.DiskFailed && peer.Applied < overdue:
			minor(member.Name, "Cluster member "+member.Name+" lags by more than 5 s")
		}
		for key, text := range member.troubles {
			if member.Name != n.name || key == "journal" { // the center raises the rest itself
				minor(member.Name+" "+key, "On "+member.Name+": "+text)
			}
		}
	}
	if time.Since(n.ledAt) > absence {
		alarms["cluster"] = calls.AlarmRaised{Severity: calls.Major, Text: "The servers have no quorum. Calls go on, and settings cannot be changed"}
	}
	return alarms, standby
}

// raiseAlarms brings the lamp and the alarms up to date, once a new term has had time to hear from everyone.
func (n *Node) raiseAlarms() {
	t := n.term.Load()
	if t == nil || time.Since(t.began) < absence || time.Since(n.alarmedAt) < stepPeriod {
		return
	}
	n.alarmedAt = time.Now()
	board := t.Center.Board
	floor := board.Floor()
	alarms, standby := n.wantedAlarms()
	for _, key := range slices.Sorted(maps.Keys(alarms)) {
		if alarm := alarms[key]; floor.Alarms[key].Text != alarm.Text {
			alarm.Key = key
			board.Post(alarm)
		}
	}
	for key := range floor.Alarms {
		if _, still := alarms[key]; !still && (key == "cluster" || strings.HasPrefix(key, "cluster ")) {
			board.Post(calls.AlarmCleared{Key: key})
		}
	}
	if link, known := floor.Links[standbyLink]; !known || link.Up != standby {
		board.Post(calls.LinkChanged{Name: standbyLink, Up: standby, Reason: map[bool]string{false: "no standby server is ready"}[standby]})
	}
}
