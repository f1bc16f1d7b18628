package api

import (
	"errors"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/web/site"
	"github.com/answerpoint/answerpoint/web/ui"
)

func (s *Server) legalHoldRoutes(r chi.Router) {
	r.Use(s.Only(calls.Supervisor, calls.Admin))
	r.Get("/api/v1/legal-holds", s.listLegalHolds)
	r.Get("/api/v1/calls/{id}/legal-hold", s.OnCall(s.showLegalHold))
	r.Put("/api/v1/calls/{id}/legal-hold", s.OnCall(s.placeLegalHold))
	r.Delete("/api/v1/calls/{id}/legal-hold", s.OnCall(s.liftLegalHold))
}

func (s *Server) listLegalHolds(w http.ResponseWriter, r *http.Request) {
	holds, err := s.Store.LegalHolds(r.Context())
	if err != nil {
		s.Fail(w, r, err)
		return
	}
	site.WriteJSON(w, http.StatusOK, append([]store.LegalHold{}, holds...))
}

func (s *Server) showLegalHold(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	switch hold, err := s.Store.LegalHold(r.Context(), call.ID); {
	case errors.Is(err, store.ErrNotFound):
		site.WriteJSON(w, http.StatusOK, nil)
	case err != nil:
		return err
	default:
		site.WriteJSON(w, http.StatusOK, hold)
	}
	return nil
}

func (s *Server) placeLegalHold(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	var given struct {
		Reason string `json:"reason"`
	}
	if err := site.ReadJSON(w, r, &given); err != nil {
		return err
	}
	reason, err := settings.CleanLabel("The reason", given.Reason, ui.MaxHoldReason)
	if err != nil {
		return err
	}
	if reason == "" {
		return site.BadInput("Give a reason, such as a case number.")
	}
	if err := s.Retention.Hold(r.Context(), site.ActorOf(r), call.ID, reason); err != nil {
		return err
	}
	return s.showLegalHold(w, r, call)
}

func (s *Server) liftLegalHold(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	if err := s.Retention.Lift(r.Context(), site.ActorOf(r), call.ID); err != nil {
		return err
	}
	return s.showLegalHold(w, r, call)
}
