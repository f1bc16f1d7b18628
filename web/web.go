// Package web serves the consoles, the other pages and the JSON API.
package web

import (
	"fmt"
	"io/fs"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center"
	"github.com/answerpoint/answerpoint/internal/cluster"
	"github.com/answerpoint/answerpoint/static"
)

//go:generate go tool templ generate -path .. -log-level warn

// Options are what the demo and a cluster add to the product.
type Options struct {
	// Training is served under /training, with no sign-in.
	Training http.Handler
	// SignInHint is shown on the sign-in page.
	SignInHint string

	node *cluster.Node // nil on a server that stands alone
}

type server struct {
	*center.Center
	options  Options
	consoles consoles
	limits   clientLimits
	readings readings
}

// New makes the handler for every route.
func New(c *center.Center, options Options) chi.Router {
	s := &server{Center: c, options: options, consoles: consoles{open: map[calls.Position]*console{}}}
	c.Sessions.SeatAt(c.Board)
	r := chi.NewRouter()
	r.Use(Guards()...)
	r.Use(s.guardSettings)
	r.NotFound(func(w http.ResponseWriter, r *http.Request) { s.fail(w, r, errNoSuchPage) })

	r.Get("/healthz", s.health)
	r.Get("/static/*", s.serveStatic)
	r.Get("/sign-in", s.signInPage)
	r.Post("/sign-in", s.signInForm)
	r.Post("/sign-in/code", s.signInCodeForm)
	r.Get("/wall-key", s.wallKeyPage)
	r.Post("/wall-key", s.wallKeyForm)
	r.Group(func(r chi.Router) {
		r.Use(s.signedIn)
		r.Get("/", s.consolePage)
		r.Get("/console/socket", s.consoleSocket)
		r.Post("/sign-out", s.signOutForm)
	})
	for _, routes := range []func(chi.Router){
		s.apiRoutes, s.historyRoutes, s.adminRoutes, s.locationRoutes, s.mapRoutes, s.recordingRoutes, s.reportRoutes, s.alarmRoutes, s.clusterRoutes,
		s.keymapRoutes,
	} {
		r.Group(routes)
	}
	if options.Training != nil {
		r.Mount("/training", options.Training)
	}
	return r
}

func (s *server) serveStatic(w http.ResponseWriter, r *http.Request) {
	if file, err := fs.Stat(static.Files, chi.URLParam(r, "*")); err != nil || file.IsDir() {
		s.fail(w, r, errNoSuchPage)
		return
	}
	w.Header().Set("Cache-Control", "no-cache")
	w.Header().Set("ETag", `"`+static.Version()+`"`)
	http.StripPrefix("/static/", http.FileServerFS(static.Files)).ServeHTTP(w, r)
}

func (s *server) health(w http.ResponseWriter, _ *http.Request) {
	if err := s.Health(); err != nil {
		http.Error(w, err.Error(), http.StatusServiceUnavailable)
		return
	}
	fmt.Fprintln(w, "ok")
}
