package supervisor

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/cluster"
	"github.com/answerpoint/answerpoint/web/orders"
	"github.com/answerpoint/answerpoint/web/site"
	"github.com/answerpoint/answerpoint/web/supervisor/views"
	"github.com/answerpoint/answerpoint/web/ui"
)

func (s *Server) clusterRoutes(r chi.Router) {
	r.Use(s.InCluster)
	r.Get("/admin/cluster", func(w http.ResponseWriter, r *http.Request) { s.showCluster(w, r, nil) })
	r.Get("/admin/cluster/state", func(w http.ResponseWriter, r *http.Request) {
		site.Render(w, r, http.StatusOK, views.ClusterState(s.clusterState()))
	})
	r.Post("/admin/cluster", func(w http.ResponseWriter, r *http.Request) {
		if err := orders.SwitchOver(r.Context(), s.Board, s.Node, site.ActorOf(r)); err != nil {
			s.showCluster(w, r, err)
			return
		}
		http.Redirect(w, r, "/admin/cluster?done=switched", http.StatusSeeOther)
	})
}

func (s *Server) clusterState() views.Cluster {
	state := views.Cluster{Quorum: s.Node.Quorum()}
	for _, member := range s.Node.Members() {
		state.Members = append(state.Members, views.Member{
			Name: member.Name, Role: string(member.Role), Active: member.Role == cluster.Active,
			Failed: member.Role == cluster.Unreachable || member.Role == cluster.DiskFailed, Troubles: member.Troubles,
			Lag: member.Lag, HeardAt: member.HeardAt, URL: member.URL, Address: member.Address,
			SIP: ui.When(member.SIP.Plain.IsValid(), member.SIP.Plain.String()),
		})
	}
	successor, err := s.Node.Successor()
	if state.Successor = successor.Name; err != nil {
		_, state.WhyNot = site.Explain(err)
	}
	return state
}

func (s *Server) showCluster(w http.ResponseWriter, r *http.Request, refusal error) {
	page, status := s.FormPage(r, "Servers", refusal)
	site.Render(w, r, status, views.ClusterPage(page, s.clusterState()))
}
