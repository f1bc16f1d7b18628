package web

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"mime"
	"net/http"
	"strings"

	"github.com/a-h/templ"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/web/views"
)

// maxRequest bounds a JSON request, a plain form and a console's message.
const maxRequest = 64 << 10

// notFound is a request for something that does not exist.
type notFound string

func (n notFound) Error() string { return string(n) }

const (
	errNoSuchPage notFound = "There is no such page."
	errNoSuchCall notFound = "There is no such call."
)

func badInput(format string, args ...any) error {
	return calls.Refusal{Cause: calls.BadInput, Message: fmt.Sprintf(format, args...)}
}

// explain gives an error's status and words that are fit to show.
func explain(err error) (status int, message string) {
	if refusal, ok := errors.AsType[calls.Refusal](err); ok {
		return map[calls.Cause]int{
			calls.WrongState:  http.StatusConflict,
			calls.WrongRole:   http.StatusForbidden,
			calls.BadInput:    http.StatusBadRequest,
			calls.NotSignedIn: http.StatusUnauthorized,
		}[refusal.Cause], refusal.Message
	}
	if missing, ok := errors.AsType[notFound](err); ok {
		return http.StatusNotFound, string(missing)
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return http.StatusRequestEntityTooLarge, fmt.Sprintf("That is larger than the limit of %d KiB.", tooLarge.Limit>>10)
	}
	if tooFast, ok := errors.AsType[auth.TooFast](err); ok {
		return http.StatusTooManyRequests, string(tooFast)
	}
	switch {
	case errors.Is(err, store.ErrNotFound):
		return http.StatusNotFound, "That was not found."
	case errors.Is(err, switchboard.ErrStopped), errors.Is(err, context.Canceled):
		return http.StatusServiceUnavailable, "The server is stopping."
	}
	slog.Error("request failed", "error", err)
	return http.StatusInternalServerError, "The server could not do that. The cause is in its log."
}

func isAPI(r *http.Request) bool { return strings.HasPrefix(r.URL.Path, "/api/") }

// fail answers with an error, as JSON in the API and as a page elsewhere.
func (s *server) fail(w http.ResponseWriter, r *http.Request, err error) {
	page, status := s.formPage(r, "", err)
	if isAPI(r) {
		writeJSON(w, status, map[string]string{"error": page.Problem})
		return
	}
	page.Title = http.StatusText(status)
	render(w, r, status, views.Problem(page))
}

// page is what every page's frame needs.
func (s *server) page(r *http.Request, title string) views.Page {
	return views.Page{Title: title, Center: s.Config.Name, Path: r.URL.Path, Actor: actorOf(r), Units: s.Settings.Units.Get(), Training: s.options.Training != nil, Clustered: s.Config.Clustered()}
}

// formPage is a page that says how its form fared, and its status: refused, or else as ?done has it.
func (s *server) formPage(r *http.Request, title string, refusal error) (page views.Page, status int) {
	page, status = s.page(r, title), http.StatusOK
	if refusal != nil {
		status, page.Problem = explain(refusal)
	} else {
		page.Done, page.OwnFocus = r.URL.Query().Get("done"), r.URL.Query().Has("focus")
	}
	return page, status
}

// noContent answers a request that has only to succeed.
func (s *server) noContent(act func(http.ResponseWriter, *http.Request) error) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if err := act(w, r); err != nil {
			s.fail(w, r, err)
			return
		}
		w.WriteHeader(http.StatusNoContent)
	}
}

func render(w http.ResponseWriter, r *http.Request, status int, page templ.Component) {
	templ.Handler(page, templ.WithStatus(status)).ServeHTTP(w, r)
}

const csvType = "text/csv; charset=utf-8"

func nameDownload(w http.ResponseWriter, mediaType, disposition, name string) {
	w.Header().Set("Content-Type", mediaType)
	w.Header().Set("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": name}))
}

func writeJSON(w http.ResponseWriter, status int, value any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(value) // the client has gone
}

// readJSON reads a request's body, which may be empty.
func readJSON(w http.ResponseWriter, r *http.Request, into any) error {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequest))
	if err != nil || len(body) == 0 {
		return unreadable("body", err)
	}
	return decodeJSON(body, into)
}

func decodeJSON(data []byte, into any) error {
	err := json.Unmarshal(data, into)
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && mismatch.Field != "" {
		return badInput("The field %q cannot be a JSON %s.", mismatch.Field, mismatch.Value)
	}
	if err != nil {
		return badInput("The body is not a JSON object.")
	}
	return nil
}

// readForm parses a plain form.
func readForm(w http.ResponseWriter, r *http.Request) error {
	r.Body = http.MaxBytesReader(w, r.Body, maxRequest)
	return unreadable("form", r.ParseForm())
}

// unreadable blames a body that broke off on its sender, and so keeps it out of the log.
func unreadable(what string, err error) error {
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); err != nil && !tooLarge {
		return badInput("The %s could not be read.", what)
	}
	return err
}
