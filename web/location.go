package web

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/views"
)

func (s *server) locationRoutes(r chi.Router) {
	r.Use(s.signedIn)
	r.Post("/api/v1/ali-request", s.apiALIRequest)
	supervisors := r.With(s.only(calls.Supervisor, calls.Admin))
	supervisors.Get("/ali-errors", s.aliErrorsPage)
	supervisors.Get("/ali-errors/export", s.exportALIErrors)
	admins := r.With(s.only(calls.Admin))
	admins.Get("/admin/ali", func(w http.ResponseWriter, r *http.Request) { s.showALI(w, r, nil) })
	admins.Post("/admin/ali", s.locationForm("/admin/ali?done=saved", s.saveALI, s.showALI))
	admins.Post("/admin/ali/request", s.locationForm("/admin/ali#request", s.requestALI, s.showALI))
	admins.Get("/admin/ali-formats", func(w http.ResponseWriter, r *http.Request) { s.showFormats(w, r, nil) })
	admins.Post("/admin/ali-formats", s.locationForm("/admin/ali-formats?done=saved", s.saveFormat, s.showFormats))
	admins.Get("/admin/ali-formats/delete", s.askDeleteFormat)
	admins.Post("/admin/ali-formats/delete", s.locationForm("/admin/ali-formats?done=deleted", s.deleteFormat, s.showFormats))
	admins.Post("/admin/ali-formats/preview", s.previewFormat)
	admins.Get("/admin/advisories", func(w http.ResponseWriter, r *http.Request) { s.showAdvisories(w, r, nil) })
	admins.Post("/admin/advisories", s.locationForm("/admin/advisories?done=saved", s.saveAdvisory, s.showAdvisories))
	admins.Get("/admin/advisories/delete", s.askDeleteAdvisory)
	admins.Post("/admin/advisories/delete", s.locationForm("/admin/advisories?done=deleted", s.deleteAdvisory, s.showAdvisories))
}

// locationForm acts on a form and goes on to the next page, or shows the form again with what was wrong.
func (s *server) locationForm(next string, act func(*http.Request) error, show func(http.ResponseWriter, *http.Request, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := readForm(w, r); err != nil {
			s.fail(w, r, err)
		} else if err := act(r); err != nil {
			show(w, r, err)
		} else {
			http.Redirect(w, r, next, http.StatusSeeOther)
		}
	}
}

func (s *server) showALI(w http.ResponseWriter, r *http.Request, err error) {
	page, status := s.formPage(r, "ALI", err)
	render(w, r, status, views.ALIPage(page, s.Center, r.PostForm))
}

func (s *server) saveALI(r *http.Request) error {
	var summary []string
	err := s.Settings.ALI.Change(r.Context(), func(all settings.ALI, _ int64) (settings.ALI, error) {
		all.AllowManual, all.AllowTest = r.PostForm.Has("manual"), r.PostForm.Has("test")
		summary = []string{fmt.Sprint("manual requests allowed: ", all.AllowManual), fmt.Sprint("test requests allowed: ", all.AllowTest)}
		for _, database := range s.Config.ALI {
			if name := r.PostForm.Get("format/" + database.Name); name != "" {
				format, err := all.Format(name)
				if err != nil {
					return all, badInput("The format %q has been deleted.", name)
				}
				all.Chosen = s.chooseFormat(all.Chosen, database.Name, format.Name)
				summary = append(summary, database.Name+" uses format "+format.Name)
			}
		}
		return all, nil
	})
	if err == nil {
		s.Audit(actorOf(r), "Changed the ALI settings: "+strings.Join(summary, "; "))
	}
	return err
}

// chooseFormat records no choice that is the configuration file's, so that a change to the file still counts.
func (s *server) chooseFormat(earlier map[string]string, database, format string) map[string]string {
	chosen := map[string]string{}
	maps.Copy(chosen, earlier)
	for _, configured := range s.Config.ALI {
		if configured.Name == database {
			if chosen[database] = format; strings.EqualFold(configured.Format, format) {
				delete(chosen, database)
			}
		}
	}
	return chosen
}

func (s *server) requestALI(r *http.Request) error {
	form := r.PostForm
	_, err := s.awaitALI(r.Context(), actorOf(r), center.HandRequest{
		Number: form.Get("number"), Reason: form.Get("reason"), Test: form.Get("kind") == "test", Database: form.Get("database"),
	})
	return err
}

func (s *server) apiALIRequest(w http.ResponseWriter, r *http.Request) {
	var request center.HandRequest
	var record calls.ALI
	err := readJSON(w, r, &request)
	if err == nil {
		record, err = s.awaitALI(r.Context(), actorOf(r), request)
	}
	if err != nil {
		s.fail(w, r, err)
		return
	}
	writeJSON(w, http.StatusOK, record)
}

func (s *server) awaitALI(ctx context.Context, by calls.Actor, request center.HandRequest) (calls.ALI, error) {
	answered, err := s.Locator.AskByHand(by, request)
	if err != nil {
		return calls.ALI{}, err
	}
	select {
	case record := <-answered:
		return record, nil
	case <-ctx.Done():
		return calls.ALI{}, ctx.Err()
	}
}

// forwardNamed finds where to send a record. With no name it is the first place configured.
func (s *server) forwardNamed(name string) (string, error) {
	for _, forward := range s.Config.Forwards {
		if name == "" || name == forward.Name {
			return forward.Name, nil
		}
	}
	return "", notFound("No such printer or agency is set up to receive ALI.")
}
