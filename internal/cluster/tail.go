package cluster

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

// maxTail bounds the entries that a server holds in memory for another.
const maxTail = 200_000

// tail is the end of the journal as some server's memory has it, for when a disk cannot carry it.
// It is taken up only by a database whose last entry is in it, so a stale or a rival tail is never used.
type tail struct {
	Activation uint64          `json:"reign"`
	Entries    entries         `json:"entries"`
	Sessions   []store.Session `json:"sessions"` // nil if they have not changed
}

// after gives what follows an entry, and whether the tail continues the journal that ends with it.
func (t tail) after(last calls.Entry) ([]calls.Entry, bool) {
	if last.Seq == 0 {
		return t.Entries, len(t.Entries) > 0 && t.Entries[0].Seq == 1
	}
	if index, found := t.find(last.Seq); found && t.Entries[index].At.Equal(last.At) {
		return t.Entries[index+1:], true
	}
	return nil, false
}

func (t tail) find(seq int64) (int, bool) {
	return slices.BinarySearchFunc(t.Entries, seq, func(e calls.Entry, seq int64) int { return cmp.Compare(e.Seq, seq) })
}

// from leaves out the entries before one.
func (t tail) from(seq int64) tail {
	index, _ := t.find(seq)
	t.Entries = t.Entries[index:]
	return t
}

// heldTail is the tail that a server has been sent, or that its own last term left.
type heldTail struct {
	mu sync.Mutex
	tail
}

func (h *heldTail) get() tail {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.tail
}

func (h *heldTail) drop() {
	h.mu.Lock()
	defer h.mu.Unlock()
	h.tail = tail{}
}

// extend takes in more, which begins with an entry that it should have already. It gives the entry to be sent from next.
func (h *heldTail) extend(more tail, stored calls.Entry) (next int64, err error) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.tail = h.from(stored.Seq); len(h.Entries) > maxTail {
		return 0, errors.New("its disk has failed for so long that its memory holds no more")
	}
	if len(more.Entries) == 0 {
		return stored.Seq, nil
	}
	if more.Sessions == nil {
		more.Sessions = h.Sessions
	}
	if rest, continues := h.after(more.Entries[0]); continues {
		kept := h.Entries[:len(h.Entries)-len(rest)]
		if len(rest) > 0 { // whoever has read them keeps what they read
			kept = slices.Clip(kept)
		}
		more.Entries = append(kept, more.Entries[1:]...) //nolint:gocritic // it takes the old one's place
	}
	if h.tail = more.from(stored.Seq); len(h.Entries) == 0 || h.Entries[0].Seq > max(stored.Seq, 1) {
		return stored.Seq, nil
	}
	return h.Entries[len(h.Entries)-1].Seq, nil
}

// prefer keeps another tail instead, if that takes a journal further.
func (h *heldTail) prefer(other tail, stored calls.Entry) {
	h.mu.Lock()
	defer h.mu.Unlock()
	ours, _ := h.after(stored)
	if theirs, continues := other.after(stored); continues && len(theirs) >= len(ours) {
		h.tail = other
	}
}

// entries are written as the journal keeps them.
type entries []calls.Entry

type writtenEntry struct {
	Seq     int64           `json:"seq"`
	OpenSeq int64           `json:"open_seq"`
	At      int64           `json:"at"`
	User    string          `json:"user,omitempty"`
	Event   string          `json:"event"`
	Data    json.RawMessage `json:"data"`
}

func (e entries) MarshalJSON() ([]byte, error) {
	written := make([]writtenEntry, len(e))
	for index, entry := range e {
		data, err := json.Marshal(entry.Event)
		if err != nil {
			return nil, err
		}
		written[index] = writtenEntry{entry.Seq, entry.OpenSeq, entry.At.UnixNano(), entry.User, calls.EventName(entry.Event), data}
	}
	return json.Marshal(written)
}

func (e *entries) UnmarshalJSON(data []byte) error {
	var written []writtenEntry
	if err := json.Unmarshal(data, &written); err != nil {
		return err
	}
	for _, w := range written {
		event, err := calls.DecodeEvent(w.Event, w.Data)
		if err != nil {
			return err
		}
		*e = append(*e, calls.Entry{Seq: w.Seq, OpenSeq: w.OpenSeq, At: time.Unix(0, w.At), User: w.User, Event: event})
	}
	return nil
}
