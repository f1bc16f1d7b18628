package cluster

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// leftovers are what a failed disk never took from a term that has ended. They wait in memory for a disk that will.
type leftovers struct {
	mu      sync.Mutex
	records []calls.UnmergedRecord
	sounds  []*sound
}

// sound is part of a recording.
type sound struct {
	Name   string `json:"name"`
	Blocks []byte `json:"blocks"`
}

func (l *leftovers) addUnmerged(records []calls.UnmergedRecord) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.records = append(l.records, records...)
}

func (l *leftovers) firstUnmerged() []calls.UnmergedRecord {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.records[:min(1, len(l.records))])
}

// storeUnmerged forgets them all if keep succeeds.
func (l *leftovers) storeUnmerged(keep func([]calls.UnmergedRecord) error) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	err := keep(l.records)
	if err == nil {
		l.records = nil
	}
	return err
}

func (l *leftovers) forgetUnmerged(_ context.Context, id string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.records = slices.DeleteFunc(l.records, func(s calls.UnmergedRecord) bool { return s.ID == id })
	return nil
}

func (l *leftovers) addSound(files map[string][]byte) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, name := range slices.Sorted(maps.Keys(files)) {
		l.sounds = append(l.sounds, &sound{name, files[name]})
	}
}

// placeSounds forgets each that place succeeds with.
func (l *leftovers) placeSounds(place func(sound) error) {
	l.mu.Lock()
	waiting := slices.Clone(l.sounds)
	l.mu.Unlock()
	for _, part := range waiting {
		if place(*part) == nil {
			l.mu.Lock()
			l.sounds = slices.DeleteFunc(l.sounds, func(s *sound) bool { return s == part })
			l.mu.Unlock()
		}
	}
}

// placeSounds puts leftover sound on this server's disk or another's. The sweep then brings it to the rest.
func (n *Node) placeSounds(ctx context.Context) {
	n.leftovers.placeSounds(func(part sound) error {
		_, err := n.uniteSound(ctx, part)
		if to, found := n.peers.best(func(p Status) bool { return !p.Witness && !p.DiskFailed }); err != nil && found {
			_, err = ask[bool](ctx, n.link.client, to.Address, "/recordings/unite", part)
		}
		return err
	})
}

func (n *Node) uniteSound(_ context.Context, part sound) (bool, error) {
	n.files.Lock()
	defer n.files.Unlock()
	if slices.Contains(n.growing(), part.Name) {
		return false, errors.New("the call is still being recorded")
	}
	return true, n.archive.Unite(part.Name, part.Blocks)
}
