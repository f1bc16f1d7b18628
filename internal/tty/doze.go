package tty

import (
	"sync"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// On a call with no sign of a TTY the Baudot receiver dozes, and only keeps the sound.
const (
	wakeRunUp   = 350 * millisecond // before what woke it
	awakeFor    = 400 * millisecond // after it
	awakeIfHeld = 3 * second
	// promising is the quality of a character that has all the sound since heldTime ago read, so that dozing loses none.
	promising = 0.3
)

// workspace is the part of a Baudot receiver that it needs only while awake.
type workspace struct {
	bank   bank
	framer framer
	reader reader
}

var workspaces = sync.Pool{New: func() any { return new(workspace) }}

// attend wakes the receiver or lets it doze, given the frame just added to its history.
func (r *baudotReceiver) attend(frame *audio.Frame) (awake bool) {
	now := r.history.end
	if r.expected || r.sender.known() || r.echo.possible(now) || r.detector.suspects(frame) {
		r.awakeUntil = max(r.awakeUntil, now+awakeFor)
	}
	switch awake = now < r.awakeUntil; {
	case awake && r.workspace == nil:
		r.workspace, r.unheardUntil = workspaces.Get().(*workspace), max(0, now-wakeRunUp)
		r.restart(r.unheardUntil)
	case !awake && r.workspace != nil:
		workspaces.Put(r.workspace)
		r.workspace = nil
	}
	return awake
}

// lookBack reads what was slept through, once a character suggests that it may have held others.
func (r *baudotReceiver) lookBack() {
	if r.unheardUntil == 0 || len(r.held) == 0 || r.held[len(r.held)-1].quality() < promising {
		return
	}
	if from := max(0, r.history.end-heldTime); r.unheardUntil > from && !r.sender.known() {
		r.held = nil
		r.restart(from)
		r.catchUp()
	}
	r.unheardUntil = 0
}
