package web

import (
	"errors"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/web/views"
)

func (s *server) legalHoldRoutes(r chi.Router) {
	r.Use(s.only(calls.Supervisor, calls.Admin))
	r.Get("/legal-holds", s.listLegalHolds)
	r.Get("/api/v1/legal-holds", s.listLegalHolds)
	r.Get("/api/v1/calls/{id}/legal-hold", s.onCall(s.showLegalHold))
	r.Put("/api/v1/calls/{id}/legal-hold", s.onCall(s.placeLegalHold))
	r.Delete("/api/v1/calls/{id}/legal-hold", s.onCall(s.liftLegalHold))
}

func (s *server) listLegalHolds(w http.ResponseWriter, r *http.Request) {
	switch holds, err := s.Store.LegalHolds(r.Context()); {
	case err != nil:
		s.fail(w, r, err)
	case isAPI(r):
		writeJSON(w, http.StatusOK, append([]store.LegalHold{}, holds...))
	default:
		render(w, r, http.StatusOK, views.LegalHolds(s.page(r, "Legal holds"), holds))
	}
}

func (s *server) showLegalHold(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	switch hold, err := s.Store.LegalHold(r.Context(), call.ID); {
	case errors.Is(err, store.ErrNotFound):
		writeJSON(w, http.StatusOK, nil)
	case err != nil:
		return err
	default:
		writeJSON(w, http.StatusOK, hold)
	}
	return nil
}

func (s *server) placeLegalHold(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	var given struct {
		Reason string `json:"reason"`
	}
	if err := readJSON(w, r, &given); err != nil {
		return err
	}
	reason, err := settings.CleanLabel("The reason", given.Reason, views.MaxHoldReason)
	if err != nil {
		return err
	}
	if reason == "" {
		return badInput("Give a reason, such as a case number.")
	}
	if err := s.Keeper.Hold(r.Context(), actorOf(r), call.ID, reason); err != nil {
		return err
	}
	return s.showLegalHold(w, r, call)
}

func (s *server) liftLegalHold(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	if err := s.Keeper.Lift(r.Context(), actorOf(r), call.ID); err != nil {
		return err
	}
	return s.showLegalHold(w, r, call)
}
