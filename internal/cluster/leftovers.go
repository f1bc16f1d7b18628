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
	mu     sync.Mutex
	strays []calls.Stray
	sounds []*sound
}

// sound is part of a recording.
type sound struct {
	Name   string `json:"name"`
	Blocks []byte `json:"blocks"`
}

func (l *leftovers) addStrays(strays []calls.Stray) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.strays = append(l.strays, strays...)
}

func (l *leftovers) firstStray() []calls.Stray {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.strays[:min(1, len(l.strays))])
}

// storeStrays forgets them all if keep succeeds.
func (l *leftovers) storeStrays(keep func([]calls.Stray) error) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	err := keep(l.strays)
	if err == nil {
		l.strays = nil
	}
	return err
}

func (l *leftovers) forgetStray(_ context.Context, id string) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.strays = slices.DeleteFunc(l.strays, func(s calls.Stray) bool { return s.ID == id })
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
