package api

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/orders"
	"github.com/answerpoint/answerpoint/web/site"
)

func (s *Server) equipmentRoutes(r chi.Router) {
	r.With(s.MachineOrSupervisor(s.MetricsToken, auth.ReadMetrics)).Get("/metrics", s.Metrics.ServeHTTP)
	inputs := r.With(s.MachineOrSupervisor(s.InputToken, auth.RaiseInputs))
	inputs.Put("/api/v1/alarms/inputs/{name}", s.NoContent(s.raiseInput))
	inputs.Delete("/api/v1/alarms/inputs/{name}", s.NoContent(s.clearInput))
	supervisors := r.With(s.SignedIn, s.Only(calls.Supervisor, calls.Admin))
	supervisors.Post("/api/v1/alarms/silence", s.NoContent(s.silenceAlarms))
	supervisors.With(s.InCluster).Get("/api/v1/cluster", s.showCluster)
	supervisors.With(s.InCluster).Post("/api/v1/cluster/switch", s.NoContent(s.switchOver))
}

func (s *Server) raiseInput(w http.ResponseWriter, r *http.Request) error {
	input := calls.RaiseInput{Name: chi.URLParam(r, "name")}
	if err := site.ReadJSON(w, r, &input); err != nil {
		return err
	}
	return orders.RaiseInput(s.Board, site.ActorOf(r), input)
}

func (s *Server) clearInput(_ http.ResponseWriter, r *http.Request) error {
	return orders.ClearInput(s.Board, site.ActorOf(r), chi.URLParam(r, "name"))
}

func (s *Server) silenceAlarms(_ http.ResponseWriter, r *http.Request) error {
	return s.Board.Do(calls.SilenceAlarmsAs{Actor: site.ActorOf(r)})
}

func (s *Server) showCluster(w http.ResponseWriter, _ *http.Request) {
	site.WriteJSON(w, http.StatusOK, map[string]any{"quorum": s.Node.Quorum(), "members": s.Node.Members()})
}

func (s *Server) switchOver(_ http.ResponseWriter, r *http.Request) error {
	return orders.SwitchOver(r.Context(), s.Board, s.Node, site.ActorOf(r))
}
