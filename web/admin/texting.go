package admin

import (
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/admin/views"
)

const textingPath, textingTitle = "/admin/text-messages", "Text messages"

func (s *Server) textingRoutes(r chi.Router) {
	r.Get(textingPath, func(w http.ResponseWriter, r *http.Request) {
		stored, version := s.Settings.Texting.Versioned()
		s.show(w, r, textingTitle, nil, views.Texting(stored, nil, int(version)))
	})
	r.Post(textingPath, s.Form(s.saveTexting))
}

func (s *Server) saveTexting(w http.ResponseWriter, r *http.Request) {
	typed := settings.Texting{FirstReply: r.PostFormValue("first_reply")}
	english, spanish := r.PostForm["english"], r.PostForm["spanish"]
	typed.Phrases = make([]settings.Phrase, max(len(english), len(spanish)))
	for index, text := range english {
		typed.Phrases[index].English = text
	}
	for index, text := range spanish {
		typed.Phrases[index].Spanish = text
	}
	var changes string
	err := s.Settings.Texting.Change(r.Context(), func(stored settings.Texting, version int64) (settings.Texting, error) {
		if int(version) != revisionSeen(r) {
			return stored, settings.Overtaken("Someone else has just changed the messages. Check them, and try again if you still want to.")
		}
		clean, err := settings.CleanTexting(typed)
		if changes = messageChanges(bothLanguages(stored), bothLanguages(clean)); clean.FirstReply != stored.FirstReply {
			changes += fmt.Sprintf("; the first reply is now %q", clean.FirstReply)
		}
		return clean, err
	})
	switch stored, version := s.Settings.Texting.Versioned(); {
	case err == nil:
		s.done(w, r, "Saved the text messages"+changes, textingPath, "saved")
	case wasOvertaken(err):
		typed.Phrases = append(typed.Phrases, stored.Phrases[min(len(typed.Phrases), len(stored.Phrases)):]...)
		s.show(w, r, textingTitle, err, views.Texting(typed, &stored, int(version)))
	default:
		s.show(w, r, textingTitle, err, views.Texting(typed, nil, revisionSeen(r)))
	}
}

func bothLanguages(texting settings.Texting) (messages []string) {
	for _, phrase := range texting.Phrases {
		messages = append(messages, phrase.English+" / "+phrase.Spanish)
	}
	return messages
}
