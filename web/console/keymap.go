package console

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/console/views"
	"github.com/answerpoint/answerpoint/web/site"
	"github.com/answerpoint/answerpoint/web/ui"
)

const keymapPath = "/keys"

func (s *Server) keymapRoutes(r chi.Router) {
	r.Get(keymapPath, func(w http.ResponseWriter, r *http.Request) {
		s.showKeymap(w, r, views.KeymapForm{Own: s.Settings.Keymaps.Get()[site.ActorOf(r).User]})
	})
	r.Post(keymapPath, s.Form(s.saveKeymap))
}

func (s *Server) showKeymap(w http.ResponseWriter, r *http.Request, form views.KeymapForm) {
	var refusal error
	if len(form.Problems) > 0 {
		refusal = site.BadInput("Nothing was saved. Change the keys that are marked.")
	}
	page, status := s.FormPage(r, "Your keys", refusal)
	page.OwnFocus, form.Forwards = refusal != nil, len(s.Forwards)
	site.Render(w, r, status, views.KeymapPage(page, form))
}

func (s *Server) saveKeymap(w http.ResponseWriter, r *http.Request) {
	form := checkKeymap(r.PostForm.Get)
	if len(form.Problems) > 0 {
		s.showKeymap(w, r, form)
		return
	}
	if err := s.Settings.SaveKeymap(r.Context(), site.ActorOf(r).User, form.Own); err != nil {
		s.Fail(w, r, err)
		return
	}
	s.Board.Audit(site.ActorOf(r), describeKeymap(form.Own))
	http.Redirect(w, r, keymapPath+"?done=saved", http.StatusSeeOther)
}

// checkKeymap reads the chord typed for each key. An empty one is the standard one.
func checkKeymap(typed func(name string) string) views.KeymapForm {
	form := views.KeymapForm{Own: settings.Keymap{}, Problems: map[string]string{}}
	users := map[string][]ui.Key{}
	for _, key := range ui.Keys() {
		chord := key.Chord
		if text := strings.TrimSpace(typed(key.Name)); text != "" && !strings.EqualFold(text, key.Chord) {
			var err error
			if chord, err = settings.CleanChord(text); err == nil && (chord == "Esc" || chord == "?") {
				err = settings.Invalid("%s does not always reach the console, so it cannot be given to this.", chord)
			}
			if err != nil {
				form.Own[key.Name], form.Problems[key.Name] = text, err.Error()
				continue
			}
		}
		if chord != key.Chord {
			form.Own[key.Name] = chord
		}
		users[chord] = append(users[chord], key)
	}
	for chord, keys := range users {
		for index, key := range keys {
			if len(keys) > 1 && form.Own[key.Name] != "" {
				form.Problems[key.Name] = fmt.Sprintf("%s is also the key for “%s”.", chord, keys[(index+1)%len(keys)].Does)
			}
		}
	}
	return form
}

func describeKeymap(keymap settings.Keymap) string {
	if len(keymap) == 0 {
		return "Went back to the standard keys"
	}
	var changes []string
	for _, name := range slices.Sorted(maps.Keys(keymap)) {
		changes = append(changes, name+" is "+keymap[name])
	}
	return "Changed their keys: " + strings.Join(changes, ", ")
}
