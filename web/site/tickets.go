package site

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/web/ui"
)

const errAlone NotFound = "This server is not part of a cluster."

// ticketRoutes let a browser carry its sign-in to another server of a cluster.
func (s *Site) ticketRoutes(r chi.Router) {
	r.With(s.InCluster).Get("/cluster/arrive", func(w http.ResponseWriter, r *http.Request) { Render(w, r, http.StatusOK, ui.ArrivalPage()) })
	r.Post("/cluster/arrive", s.withTicket(func(w http.ResponseWriter, r *http.Request, lifetime int) {
		setSessionCookie(w, r, TokenOf(r), lifetime)
	}))
	r.Get("/api/v1/cluster/ticket", s.withTicket(func(w http.ResponseWriter, r *http.Request, _ int) { WriteJSON(w, http.StatusOK, TokenOf(r)) }))
}

// withTicket admits a person or a wall display, and says how long their cookie lasts.
func (s *Site) withTicket(handle func(w http.ResponseWriter, r *http.Request, lifetime int)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, isPerson := s.Person(TokenOf(r))
		_, _, isKey := s.Sessions.Key(TokenOf(r))
		switch {
		case !isPerson && !isKey:
			s.Fail(w, r, errSignInFirst)
		case !s.Clustered:
			s.Fail(w, r, errAlone)
		case isPerson:
			handle(w, r, 0)
		default:
			handle(w, r, wallCookieSeconds)
		}
	}
}

// InCluster refuses a request unless this server is one of several.
func (s *Site) InCluster(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if !s.Clustered {
			s.Fail(w, r, errAlone)
			return
		}
		next.ServeHTTP(w, r)
	})
}
