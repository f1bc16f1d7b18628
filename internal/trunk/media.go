package trunk

import (
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/trunk/ua"
)

// KeyPressed is the far end pressing a key, as a telephone event or by INFO.
const KeyPressed = ua.KeyPressed

// Text is the leg's real-time text, or nil if neither side has offered any.
func (l *Leg) Text() *media.TextStream { return l.sip.Text() }

// OfferText adds real-time text to the leg once it is answered. TextOpened follows if the far end takes it.
func (l *Leg) OfferText() { l.sip.OfferText() }
