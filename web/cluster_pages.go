package web

import (
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/web/views"
)

const errAlone notFound = "This server is not part of a cluster."

func (s *server) clusterRoutes(r chi.Router) {
	r.With(s.clustered).Get("/cluster/arrive", func(w http.ResponseWriter, r *http.Request) { render(w, r, http.StatusOK, views.ArrivalPage()) })
	r.Post("/cluster/arrive", s.withTicket(func(w http.ResponseWriter, r *http.Request, lifetime int) {
		setSessionCookie(w, r, tokenOf(r), lifetime)
	}))
	r.Get("/api/v1/cluster/ticket", s.withTicket(func(w http.ResponseWriter, r *http.Request, _ int) { writeJSON(w, http.StatusOK, tokenOf(r)) }))
	r.Group(func(r chi.Router) {
		r.Use(s.signedIn, s.only(calls.Supervisor, calls.Admin), s.clustered)
		r.Get("/admin/cluster", func(w http.ResponseWriter, r *http.Request) { s.showCluster(w, r, nil) })
		r.Get("/admin/cluster/state", func(w http.ResponseWriter, r *http.Request) {
			render(w, r, http.StatusOK, views.ClusterState(s.clusterState()))
		})
		r.Get("/api/v1/cluster", func(w http.ResponseWriter, _ *http.Request) {
			writeJSON(w, http.StatusOK, map[string]any{"quorum": s.options.node.Quorum(), "members": s.options.node.Members()})
		})
		r.Post("/api/v1/cluster/switch", s.noContent(s.switchOver))
		r.Post("/admin/cluster", func(w http.ResponseWriter, r *http.Request) {
			if err := s.switchOver(w, r); err != nil {
				s.showCluster(w, r, err)
				return
			}
			http.Redirect(w, r, "/admin/cluster?done=switched", http.StatusSeeOther)
		})
	})
}

// withTicket admits a person or a wall display, and says how long their cookie lasts.
func (s *server) withTicket(handle func(w http.ResponseWriter, r *http.Request, lifetime int)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		_, isPerson := s.person(tokenOf(r))
		_, _, isKey := s.Sessions.Key(tokenOf(r))
		switch {
		case !isPerson && !isKey:
			s.fail(w, r, errSignInFirst)
		case s.options.node == nil:
			s.fail(w, r, errAlone)
		case isPerson:
			handle(w, r, 0)
		default:
			handle(w, r, wallCookieSeconds)
		}
	}
}

func (s *server) clusterState() views.Cluster {
	state := views.Cluster{Members: s.options.node.Members(), Quorum: s.options.node.Quorum()}
	successor, err := s.options.node.Successor()
	if state.Successor = successor.Name; err != nil {
		_, state.WhyNot = explain(err)
	}
	return state
}

func (s *server) showCluster(w http.ResponseWriter, r *http.Request, refusal error) {
	page, status := s.formPage(r, "Servers", refusal)
	render(w, r, status, views.ClusterPage(page, s.clusterState()))
}

func (s *server) switchOver(_ http.ResponseWriter, r *http.Request) error {
	to, err := s.options.node.Successor()
	if err != nil {
		return err
	}
	s.Audit(actorOf(r), "Asked to switch over from server "+s.options.node.Name()+" to "+to.Name)
	return s.options.node.HandOver(r.Context())
}

// guardSettings says in words what the database would refuse anyway.
func (s *server) guardSettings(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.options.node != nil && r.Method != http.MethodGet && strings.HasPrefix(r.URL.Path, "/admin/") && r.URL.Path != "/admin/cluster" && !s.options.node.Quorum() {
			s.fail(w, r, calls.Refusal{Cause: calls.WrongState, Message: store.ReadOnlyMessage})
			return
		}
		next.ServeHTTP(w, r)
	})
}

func (s *server) clustered(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if s.options.node == nil {
			s.fail(w, r, errAlone)
			return
		}
		next.ServeHTTP(w, r)
	})
}
