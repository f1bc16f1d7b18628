package msrp

import (
	"cmp"
	"slices"
	"sync/atomic"
	"time"
)

const (
	// MaxMessage bounds a whole message, in bytes. It leaves room for a picture of 10 MiB and its wrapping.
	MaxMessage = 11 << 20
	maxChunks  = 8192 // of one message
	maxPartial = 8    // messages of one session that have begun and not ended
	// smallMessage is how much of each message is outside the budget, so that pictures cannot crowd out words.
	smallMessage = 8 << 10
	maxHeld      = 48 << 20 // bytes of unfinished messages, in all sessions together
)

// budget bounds the memory that senders can make us hold.
type budget struct{ used atomic.Int64 }

// resize changes a claim from one length to another, unless there is no room.
func (b *budget) resize(from, to int) bool {
	change := int64(max(0, to-smallMessage) - max(0, from-smallMessage))
	if b.used.Add(change) > maxHeld && change > 0 {
		b.used.Add(-change)
		return false
	}
	return true
}

type piece struct {
	offset int
	data   []byte
}

// partial is a message whose chunks are coming. They may come in any order, overlap and repeat.
type partial struct {
	contentType string
	pieces      []piece // by offset
	held        int     // bytes
	length      int     // -1 until the last chunk has come
	heardAt     time.Time
	reportTo    string // the path that wants to hear of a failure, or ""
}

func (p *partial) add(offset int, data []byte, isLast bool) {
	at, again := slices.BinarySearchFunc(p.pieces, offset, func(p piece, offset int) int { return cmp.Compare(p.offset, offset) })
	switch {
	case !again:
		p.pieces, p.held = slices.Insert(p.pieces, at, piece{offset, data}), p.held+len(data)
	case len(data) >= len(p.pieces[at].data):
		p.held += len(data) - len(p.pieces[at].data)
		p.pieces[at].data = data
	}
	if isLast {
		p.length = offset + len(data)
	}
}

// whole gives the message once it has no gap.
func (p *partial) whole() ([]byte, bool) {
	if p.length < 0 || p.held < p.length {
		return nil, false
	}
	reach := 0
	for _, piece := range p.pieces {
		if piece.offset <= reach {
			reach = max(reach, piece.offset+len(piece.data))
		}
	}
	switch {
	case reach < p.length:
		return nil, false
	case len(p.pieces) == 1:
		return p.pieces[0].data[:p.length], true
	}
	data := make([]byte, p.length)
	for _, piece := range p.pieces {
		copy(data[min(piece.offset, p.length):], piece.data)
	}
	return data, true
}
