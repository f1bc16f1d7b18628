package rtt

import (
	"slices"
	"strings"
	"time"
)

const (
	// A typist keeps the turn until they end a sentence or pause for turnPause, or another has waited for longestTurn.
	turnPause   = 2 * time.Second
	longestTurn = 10 * time.Second
)

// Typist is one of those whose text a reader gets.
type Typist struct {
	ID   int
	Name string
}

// Turns puts the text of several typists on one stream, for a reader whose device knows of only one
// (RFC 9071 section 4.2). Each turn begins a line with the typist's name, but for the first typist's first.
type Turns struct {
	current Typist
	labeled bool
	column  int  // characters since the label, which a backspace may erase
	last    rune // of all that has been made ready
	typedAt time.Time
	waiting []turn // oldest first, one for each typist
	ready   []key
}

type turn struct {
	by    Typist
	text  []rune
	since time.Time
}

type key struct {
	char  rune
	by    int
	typed bool // and not a label
}

// NewTurns starts a stream whose reader takes the text to be the first typist's.
func NewTurns(first Typist) *Turns { return &Turns{current: first} }

// Recall adds text from before the reader came, in the order given and with no waiting.
func (t *Turns) Recall(by Typist, text string) { t.write(by, []rune(text)) }

// Add queues text. Past 8,192 characters of one typist's, Lost takes the place of the rest.
func (t *Turns) Add(by Typist, text string, now time.Time) {
	index := slices.IndexFunc(t.waiting, func(w turn) bool { return w.by == by })
	if index < 0 {
		index, t.waiting = len(t.waiting), append(t.waiting, turn{by: by, since: now})
	}
	w := &t.waiting[index]
	if w.text = append(w.text, []rune(text)...); len(w.text) > maxWaiting {
		w.text = append(w.text[:maxWaiting], Lost)
	}
}

// Take gives up to room characters for the stream, and those of them that one typist typed.
func (t *Turns) Take(room int, of Typist, now time.Time) (text, theirs string) {
	var all, own strings.Builder
	for ; room > 0 && (len(t.ready) > 0 || t.next(now)); room-- {
		k := t.ready[0]
		t.ready = t.ready[1:]
		if all.WriteRune(k.char); k.typed && k.by == of.ID {
			own.WriteRune(k.char)
		}
	}
	return all.String(), own.String()
}

// Idle reports whether nothing waits.
func (t *Turns) Idle() bool { return len(t.ready)+len(t.waiting) == 0 }

// Waiting is what a typist has typed that Take has yet to give.
func (t *Turns) Waiting(of Typist) string {
	var text strings.Builder
	for _, k := range t.ready {
		if k.typed && k.by == of.ID {
			text.WriteRune(k.char)
		}
	}
	for _, w := range t.waiting {
		if w.by == of {
			text.WriteString(string(w.text))
		}
	}
	return text.String()
}

// Drop forgets what Waiting gives.
func (t *Turns) Drop(of Typist) {
	before := len(t.ready)
	if t.ready = slices.DeleteFunc(t.ready, func(k key) bool { return k.typed && k.by == of.ID }); len(t.ready) < before {
		t.column, t.last = 0, ' ' // how much of the turn the reader has is no longer known
	}
	t.waiting = slices.DeleteFunc(t.waiting, func(w turn) bool { return w.by == of })
}

// next makes ready the text of whoever has the turn, if there is any.
func (t *Turns) next(now time.Time) bool {
	for len(t.ready) == 0 && len(t.waiting) > 0 {
		index := slices.IndexFunc(t.waiting, func(w turn) bool { return w.by == t.current })
		paused := t.last == 0 || strings.ContainsRune("\n.?!", t.last) || now.Sub(t.typedAt) >= turnPause
		if now.Sub(t.waiting[0].since) >= longestTurn || index < 0 && paused {
			index = 0
		}
		if index < 0 {
			break
		}
		t.write(t.waiting[index].by, t.waiting[index].text)
		t.waiting, t.typedAt = slices.Delete(t.waiting, index, index+1), now
	}
	return len(t.ready) > 0
}

func (t *Turns) write(by Typist, text []rune) {
	if len(text) > 0 && by != t.current {
		label := "[" + by.Name + "] "
		if t.last != 0 && t.last != '\n' {
			label = "\n" + label
		}
		for _, char := range label {
			t.ready = append(t.ready, key{char: char})
		}
		t.current, t.labeled, t.column = by, true, 0
	}
	for _, char := range text {
		k := key{char, by.ID, true}
		switch {
		case char != '\b':
			t.column++
		case t.column > 0:
			t.column--
		case t.labeled: // what it erases is in an earlier turn, out of its reach
			k = key{char: Lost}
		}
		t.ready, t.last = append(t.ready, k), k.char
	}
}
