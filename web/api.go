package web

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
)

func (s *server) apiRoutes(r chi.Router) {
	r.Post("/api/v1/session", s.apiSignIn)
	r.Group(func(r chi.Router) {
		r.Use(s.keyOr(auth.ReadCalls, auth.Roles()...))
		r.Get("/api/v1/calls", s.apiCalls((*calls.Call).Live))
		r.Get("/api/v1/callbacks", s.apiCalls(func(c *calls.Call) bool { return c.Callback.Open }))
		r.Get("/api/v1/calls/{id}", s.apiCall)
		r.Get("/api/v1/alarms", s.apiAlarms)
		r.Get("/api/v1/events", s.apiEvents)
	})
	r.Group(func(r chi.Router) {
		r.Use(s.signedIn)
		r.Get("/api/v1/session", s.apiSession)
		r.Delete("/api/v1/session", s.noContent(func(_ http.ResponseWriter, r *http.Request) error { return s.signOut(r) }))
		for name := range callActions {
			r.Post("/api/v1/calls/{id}/"+name, s.apiAction(name))
		}
		for name := range positionActions {
			r.Post("/api/v1/position/"+name, s.apiAction(name))
		}
	})
}

func (s *server) apiSignIn(w http.ResponseWriter, r *http.Request) {
	var given credentials
	if err := readJSON(w, r, &given); err != nil {
		s.fail(w, r, err)
		return
	}
	var token string
	proof, err := s.verify(r, given)
	if err == nil {
		token, err = s.signIn(r, proof, given.Code)
	}
	if err != nil {
		s.fail(w, r, err)
		return
	}
	writeJSON(w, http.StatusOK, map[string]string{"token": token})
}

func (s *server) apiSession(w http.ResponseWriter, r *http.Request) {
	actor := actorOf(r)
	writeJSON(w, http.StatusOK, map[string]any{"username": actor.User, "role": actor.Role, "position": actor.Position})
}

func (s *server) apiCalls(match func(*calls.Call) bool) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		floor, list := s.Board.Floor(), []callJSON{}
		for _, call := range floor.Select(match) {
			list = append(list, describeCall(floor, call, actorOf(r)))
		}
		writeJSON(w, http.StatusOK, list)
	}
}

func (s *server) apiCall(w http.ResponseWriter, r *http.Request) {
	s.writeCall(w, r, calls.CallID(chi.URLParam(r, "id")))
}

func (s *server) writeCall(w http.ResponseWriter, r *http.Request, id calls.CallID) {
	call, err := s.findCall(r.Context(), id)
	if err != nil {
		s.fail(w, r, err)
		return
	}
	writeJSON(w, http.StatusOK, describeCall(s.Board.Floor(), call, actorOf(r)))
}

func (s *server) apiAlarms(w http.ResponseWriter, _ *http.Request) {
	writeJSON(w, http.StatusOK, append([]calls.Alarm{}, s.Board.Floor().ActiveAlarms()...))
}

// apiAction answers with the call that the action came to, if there is one.
func (s *server) apiAction(name string) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var o order
		if err := readJSON(w, r, &o); err != nil {
			s.fail(w, r, err)
			return
		}
		o.Do, o.Call = name, calls.CallID(chi.URLParam(r, "id"))
		id, err := s.act(r.Context(), actorOf(r), o)
		switch {
		case err != nil:
			s.fail(w, r, err)
		case id == "":
			w.WriteHeader(http.StatusNoContent)
		default:
			s.writeCall(w, r, id)
		}
	}
}
