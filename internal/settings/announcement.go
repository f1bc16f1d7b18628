package settings

import (
	"bytes"
	"slices"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
)

// The limits of an uploaded queue announcement.
const (
	MaxAnnouncementBytes   = 24 << 20
	MaxAnnouncementSeconds = 60
)

// audiblePeak is about 40 dB below full scale.
const audiblePeak = 330

// CleanAnnouncement turns any ordinary WAV file into the 8 kHz one that is stored.
func CleanAnnouncement(upload []byte) ([]byte, error) {
	speech, err := wav.Read(bytes.NewReader(upload))
	seconds := float64(len(speech)) / audio.Rate
	switch {
	case err != nil:
		return nil, Invalid("That file cannot be used: %v.", err)
	case seconds < 1 || seconds > MaxAnnouncementSeconds:
		return nil, Invalid("The recording lasts %.1f seconds. An announcement lasts 1 to %d.", seconds, MaxAnnouncementSeconds)
	case slices.Max(speech) < audiblePeak:
		return nil, Invalid("The recording is silent, or too quiet for a caller to hear.")
	}
	var stored bytes.Buffer
	err = wav.Write(&stored, speech)
	return stored.Bytes(), err
}
