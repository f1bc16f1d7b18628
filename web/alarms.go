package web

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/health/alarms"
	"github.com/answerpoint/answerpoint/web/views"
)

// alarmHistoryEntries is how far back the alarms page reads. The maintenance log has the rest.
const alarmHistoryEntries = 400

func (s *server) alarmRoutes(r chi.Router) {
	r.With(s.machineOrSupervisor(s.Config.Alarms.MetricsToken, auth.ReadMetrics)).Get("/metrics", s.Watch.Metrics.ServeHTTP)
	r.Group(func(r chi.Router) {
		r.Use(s.machineOrSupervisor(s.Config.Alarms.InputToken, auth.RaiseInputs))
		r.Put("/api/v1/alarms/inputs/{name}", s.noContent(s.raiseInput))
		r.Delete("/api/v1/alarms/inputs/{name}", s.noContent(s.clearInput))
	})
	r.Group(func(r chi.Router) {
		r.Use(s.signedIn, s.only(calls.Supervisor, calls.Admin))
		r.Get("/alarms", s.alarmsPage)
		r.Post("/alarms/inputs/{name}/clear", s.clearInputForm)
		r.Post("/api/v1/alarms/silence", s.noContent(s.silenceAlarms))
	})
	s.boardRoutes(r)
}

func (s *server) clearInputForm(w http.ResponseWriter, r *http.Request) {
	if err := s.clearInput(w, r); err != nil {
		s.fail(w, r, err)
		return
	}
	http.Redirect(w, r, "/alarms?done=cleared", http.StatusSeeOther)
}

func (s *server) silenceAlarms(_ http.ResponseWriter, r *http.Request) error {
	return s.Board.Do(calls.SilenceAlarmsAs{Actor: actorOf(r)})
}

func (s *server) raiseInput(w http.ResponseWriter, r *http.Request) error {
	input := calls.RaiseInput{Name: chi.URLParam(r, "name")}
	if err := readJSON(w, r, &input); err != nil {
		return err
	}
	return s.changeInput(r, input, "Raised")
}

func (s *server) clearInput(_ http.ResponseWriter, r *http.Request) error {
	return s.changeInput(r, calls.AlarmCleared{Key: calls.InputKey(chi.URLParam(r, "name"))}, "Cleared")
}

// changeInput audits a person's or a key's change, unless it changed nothing.
func (s *server) changeInput(r *http.Request, command calls.Command, verb string) error {
	name := chi.URLParam(r, "name")
	before := s.Board.Floor().Alarms[calls.InputKey(name)]
	err := s.Board.Do(command)
	if actor := actorOf(r); err == nil && actor.User != "" && before != s.Board.Floor().Alarms[calls.InputKey(name)] {
		s.Audit(actor, verb+" the alarm input "+name)
	}
	return err
}

// alarmsPage shows the active alarms even if the database, which may be their cause, cannot be read.
func (s *server) alarmsPage(w http.ResponseWriter, r *http.Request) {
	s.Board.Settle() // or an alarm that has just cleared would be in neither list
	entries, err := s.Store.AlarmEntries(r.Context(), alarmHistoryEntries)
	problem := ""
	if err != nil {
		_, problem = explain(err)
	}
	page, status := s.formPage(r, "Alarms", nil)
	render(w, r, status, views.AlarmsPage(page, s.board(r, s.Board.Floor()), alarms.History(entries), problem))
}
