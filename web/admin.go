package web

import (
	"errors"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"time"

	"github.com/a-h/templ"
	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/views"
)

const uploadPatience = 15 * time.Minute

// adminPages serves the settings that only an admin may change.
type adminPages struct{ *server }

func (s *server) adminRoutes(r chi.Router) {
	r.Use(s.signedIn, s.only(calls.Admin))
	a := adminPages{s}
	a.speedDialRoutes(r)
	a.importRoutes(r)
	a.zoneRoutes(r)
	a.messageRoutes(r)
	a.callTakingRoutes(r)
	a.announcementRoutes(r)
	a.userRoutes(r)
	a.accessRoutes(r)
}

// form reads a plain form before its handler runs.
func (a adminPages) form(handle http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := readForm(w, r); err != nil {
			a.fail(w, r, err)
			return
		}
		handle(w, r)
	}
}

// upload reads a multipart form into memory, and gives its field "file", which may be absent.
func (adminPages) upload(w http.ResponseWriter, r *http.Request, limit int64) (name string, data []byte, err error) {
	allowBody(w, uploadPatience)
	r.Body = http.MaxBytesReader(w, r.Body, limit)
	if err := r.ParseMultipartForm(limit); err != nil {
		return "", nil, unreadable("form", err)
	}
	file, header, err := r.FormFile("file")
	if errors.Is(err, http.ErrMissingFile) {
		return "", nil, nil
	}
	if err != nil {
		return "", nil, err
	}
	defer file.Close()
	data, err = io.ReadAll(file)
	return header.Filename, data, err
}

// show renders a settings page, with why its form was refused if refusal is not nil.
func (s *server) show(w http.ResponseWriter, r *http.Request, title string, refusal error, content templ.Component) {
	page, status := s.formPage(r, title, refusal)
	render(w, r, status, views.AdminPage(page, content))
}

// done audits a change and goes to a page that confirms it. outcome is a word that views.Page knows.
func (a adminPages) done(w http.ResponseWriter, r *http.Request, what, path, outcome string) {
	a.Audit(actorOf(r), what)
	http.Redirect(w, r, path+"?done="+outcome, http.StatusSeeOther)
}

// doneAt audits a change and goes back to a list, with the focus on one of its controls.
func (a adminPages) doneAt(w http.ResponseWriter, r *http.Request, what, path, control string) {
	a.Audit(actorOf(r), what)
	http.Redirect(w, r, path+"?"+url.Values{"done": {"saved"}, "focus": {control}}.Encode(), http.StatusSeeOther)
}

// revisionSeen is the revision that a form was filled in from. A form with none matches nothing.
func revisionSeen(r *http.Request) int {
	revision, err := strconv.Atoi(r.PostFormValue("revision"))
	if err != nil {
		return -1
	}
	return revision
}

// wasOvertaken reports whether a form was refused for another admin's change. It is
// then shown again at the new revision, so that saving once more is a knowing choice.
func wasOvertaken(err error) bool {
	refusal, refused := errors.AsType[calls.Refusal](err)
	return refused && refusal.Cause == calls.WrongState
}
