package recording

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// Routes feeds a tape with what is said on a call. source gives nil for a member that has no sound.
// The routes are the same with a monitor or a whisper as without.
func (t *Tape) Routes(call *calls.Call, paths []calls.Path, source func(calls.Member) audio.Source) []media.Route {
	var speakers []calls.Member
	for _, path := range paths {
		if !covert(call, path.From) && !covert(call, path.To) && !slices.Contains(speakers, path.From) {
			speakers = append(speakers, path.From)
		}
	}
	routes := []media.Route{{To: t.Caller}, {To: t.Others}}
	for _, speaker := range speakers {
		route := &routes[1]
		if speaker.N == calls.Caller && (speaker.Kind == calls.OutsideParty || speaker.Kind == calls.Progress) {
			route = &routes[0]
		}
		if sound := source(speaker); sound != nil {
			route.From = append(route.From, media.Feed{Source: sound})
		}
	}
	return routes
}

func covert(call *calls.Call, member calls.Member) bool {
	return member.Kind == calls.AtPosition && !call.PartOf(calls.Position(member.N)).Speaks()
}
