package api

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"unicode/utf8"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/web/orders"
	"github.com/answerpoint/answerpoint/web/site"
)

func (s *Server) locationRoutes(r chi.Router) {
	r.Use(s.SignedIn)
	r.Post("/api/v1/ali-request", s.askALI)
	r.Get("/api/v1/map/view", s.mapView)
	r.Get("/api/v1/map/search", s.mapSearch)
	r.Get("/api/v1/map/tiles/{z}/{x}/{y}", s.mapTile)
}

func (s *Server) askALI(w http.ResponseWriter, r *http.Request) {
	var request location.HandRequest
	var record calls.ALI
	err := site.ReadJSON(w, r, &request)
	if err == nil {
		record, err = orders.AskALI(r.Context(), s.Locator, site.ActorOf(r), request)
	}
	if err != nil {
		s.Fail(w, r, err)
		return
	}
	site.WriteJSON(w, http.StatusOK, record)
}

// wholeNumbers reads each named value into its place.
func wholeNumbers(get func(string) string, places map[string]*int) (err error) {
	for name, place := range places {
		if *place, err = strconv.Atoi(get(name)); err != nil {
			return site.BadInput("%s must be a whole number.", name)
		}
	}
	return nil
}

func (s *Server) mapView(w http.ResponseWriter, r *http.Request) {
	var window gis.Window
	var view gis.View
	err := wholeNumbers(r.URL.Query().Get, map[string]*int{"zoom": &window.Zoom, "x": &window.X, "y": &window.Y, "width": &window.Width, "height": &window.Height})
	if err == nil {
		view, err = s.Settings.County().View(window)
	}
	if err != nil {
		s.Fail(w, r, err)
		return
	}
	site.WriteJSON(w, http.StatusOK, view)
}

func (s *Server) mapSearch(w http.ResponseWriter, r *http.Request) {
	text, county := r.URL.Query().Get("q"), s.Settings.County()
	if utf8.RuneCountInString(text) > calls.MaxReportedAddress {
		s.Fail(w, r, site.BadInput("A search can be at most %d characters long.", calls.MaxReportedAddress))
		return
	}
	var near gis.Point
	if call := s.Board.Floor().Calls[calls.CallID(r.URL.Query().Get("call"))]; call != nil {
		near = county.Place(call).At
	}
	site.WriteJSON(w, http.StatusOK, county.Search(text, near))
}

func (s *Server) mapTile(w http.ResponseWriter, r *http.Request) {
	var z, x, y int
	if err := wholeNumbers(func(name string) string { return chi.URLParam(r, name) }, map[string]*int{"z": &z, "x": &x, "y": &y}); err != nil {
		s.Fail(w, r, err)
		return
	}
	switch picture, mediaType, err := s.CountyMap.Tile(r.Context(), z, x, y); {
	case errors.Is(err, gis.ErrNoTile):
		s.Fail(w, r, site.NotFound("There is no such tile."))
	case err != nil:
		site.WriteJSON(w, http.StatusBadGateway, map[string]string{"error": fmt.Sprintf("The tile server %v.", err)})
	default:
		w.Header().Set("Content-Type", mediaType)
		_, _ = w.Write(picture) // the browser has gone
	}
}
