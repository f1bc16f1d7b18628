// Package web serves the consoles, the other pages and the JSON API.
package web

import (
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/centre"
	"github.com/answerpoint/answerpoint/static"
)

//go:generate go tool templ generate -path .. -log-level warn

const contentPolicy = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"

// Options are what the demo adds to the product.
type Options struct {
	// Training is served under /training, with no sign-in.
	Training http.Handler
	// SignInHint is shown on the sign-in page.
	SignInHint string
}

type server struct {
	*centre.Centre
	options  Options
	consoles consoles
}

// New makes the handler for every route.
func New(c *centre.Centre, options Options) chi.Router {
	s := &server{Centre: c, options: options, consoles: consoles{open: map[calls.Position]*console{}}}
	r := chi.NewRouter()
	r.Use(middleware.Recoverer, secureHeaders, http.NewCrossOriginProtection().Handler)
	r.NotFound(func(w http.ResponseWriter, r *http.Request) { s.fail(w, r, errNoSuchPage) })

	r.Get("/healthz", s.health)
	r.Get("/static/*", serveStatic)
	r.Get("/sign-in", s.signInPage)
	r.Post("/sign-in", s.signInForm)
	r.Group(func(r chi.Router) {
		r.Use(s.signedIn)
		r.Get("/", s.consolePage)
		r.Get("/console/socket", s.consoleSocket)
		r.Post("/sign-out", s.signOutForm)
	})
	for _, routes := range []func(chi.Router){
		s.apiRoutes, s.historyRoutes, s.adminRoutes, s.locationRoutes, s.mapRoutes, s.recordingRoutes, s.reportRoutes, s.alarmRoutes,
	} {
		r.Group(routes)
	}
	if options.Training != nil {
		r.Mount("/training", options.Training)
	}
	return r
}

func secureHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", contentPolicy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store") // callers' data stays out of the browser's cache
		next.ServeHTTP(w, r)
	})
}

func serveStatic(w http.ResponseWriter, r *http.Request) {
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
