package web

import (
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/views"
)

const maxMapLabel = 120 // a file's name, or the tiles' credit

var errMapTooLarge = calls.Refusal{Cause: calls.BadInput, Message: fmt.Sprintf("The file is larger than the limit of %d MiB.", gis.MaxFileBytes>>20)}

func (s *server) mapRoutes(r chi.Router) {
	r.Use(s.signedIn)
	r.Get("/map", s.mapWindowPage)
	r.Get("/map/socket", s.mapWindowSocket)
	r.Get("/api/v1/map/view", s.mapView)
	r.Get("/api/v1/map/search", s.mapSearch)
	r.Get("/api/v1/map/tiles/{z}/{x}/{y}", s.mapTile)
	r.Group(func(r chi.Router) {
		r.Use(s.only(calls.Admin))
		r.Get("/admin/map", func(w http.ResponseWriter, r *http.Request) { s.showMapPage(w, r, nil) })
		r.Post("/admin/map/tiles", s.mapForm(s.saveTileServer))
		r.Post("/admin/map/layers/{kind}", s.mapForm(s.loadMapLayer))
		r.Get("/admin/map/layers/{kind}/remove", s.askRemoveMapLayer)
		r.Post("/admin/map/layers/{kind}/remove", s.mapForm(s.removeMapLayer))
	})
}

// wholeNumbers reads each named value into its place.
func wholeNumbers(get func(string) string, places map[string]*int) (err error) {
	for name, place := range places {
		if *place, err = strconv.Atoi(get(name)); err != nil {
			return badInput("%s must be a whole number.", name)
		}
	}
	return nil
}

// mapRefusal turns a fault in a map file or setting into a refusal.
func mapRefusal(err error) error {
	if fault, ok := errors.AsType[gis.Fault](err); ok {
		return badInput("%s", fault)
	}
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok && tooLarge.Limit > gis.MaxFileBytes {
		return errMapTooLarge
	}
	return err
}

func (s *server) mapView(w http.ResponseWriter, r *http.Request) {
	var window gis.Window
	var view gis.View
	err := wholeNumbers(r.URL.Query().Get, map[string]*int{"zoom": &window.Zoom, "x": &window.X, "y": &window.Y, "width": &window.Width, "height": &window.Height})
	if err == nil {
		view, err = s.Settings.County().View(window)
	}
	if err != nil {
		s.fail(w, r, mapRefusal(err))
		return
	}
	writeJSON(w, http.StatusOK, view)
}

func (s *server) mapSearch(w http.ResponseWriter, r *http.Request) {
	text, county := r.URL.Query().Get("q"), s.Settings.County()
	if utf8.RuneCountInString(text) > calls.MaxReportedAddress {
		s.fail(w, r, badInput("A search can be at most %d characters long.", calls.MaxReportedAddress))
		return
	}
	var near gis.Point
	if call := s.Board.Floor().Calls[calls.CallID(r.URL.Query().Get("call"))]; call != nil {
		near = county.Place(call).At
	}
	writeJSON(w, http.StatusOK, county.Search(text, near))
}

func (s *server) mapTile(w http.ResponseWriter, r *http.Request) {
	var z, x, y int
	if err := wholeNumbers(func(name string) string { return chi.URLParam(r, name) }, map[string]*int{"z": &z, "x": &x, "y": &y}); err != nil {
		s.fail(w, r, err)
		return
	}
	switch picture, mediaType, err := s.Atlas.Tile(r.Context(), z, x, y); {
	case errors.Is(err, gis.ErrNoTile):
		s.fail(w, r, notFound("There is no such tile."))
	case err != nil:
		writeJSON(w, http.StatusBadGateway, map[string]string{"error": fmt.Sprintf("The tile server %v.", err)})
	default:
		w.Header().Set("Content-Type", mediaType)
		_, _ = w.Write(picture) // the browser has gone
	}
}

func (s *server) showMapPage(w http.ResponseWriter, r *http.Request, refusal error) {
	tiles := s.Settings.MapTiles.Get()
	if r.PostForm.Has("address") { // what was typed is kept
		tiles = settings.TileServer{Address: r.PostForm.Get("address"), Credit: r.PostForm.Get("credit")}
	}
	page, status := s.formPage(r, "Map", refusal)
	if refusal != nil {
		page.Problem += " Nothing was changed."
	}
	render(w, r, status, views.MapPage(page, s.Settings, tiles))
}

// mapForm handles a change to the map, and audits what the change says that it did.
func (s *server) mapForm(change func(http.ResponseWriter, *http.Request) (string, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		done, err := change(w, r)
		if err != nil {
			s.showMapPage(w, r, mapRefusal(err))
			return
		}
		s.Audit(actorOf(r), done)
		http.Redirect(w, r, "/admin/map?done=saved", http.StatusSeeOther)
	}
}

func layerKind(r *http.Request) (gis.Kind, error) {
	kind := gis.Kind(chi.URLParam(r, "kind"))
	if kind.Title() == "" {
		return kind, notFound("There is no such map layer.")
	}
	return kind, nil
}

func (s *server) loadMapLayer(w http.ResponseWriter, r *http.Request) (string, error) {
	const limit = gis.MaxFileBytes + maxRequest
	kind, err := layerKind(r)
	if err != nil {
		return "", err
	}
	if r.ContentLength > limit {
		return "", errMapTooLarge
	}
	allowBody(w, uploadPatience) // a stalled upload must not keep other files out for ever
	r.Body = http.MaxBytesReader(w, r.Body, limit)
	form, err := r.MultipartReader()
	if err != nil {
		return "", badInput("Choose a GeoJSON file.")
	}
	file, err := form.NextPart()
	if err != nil || file.FileName() == "" {
		return "", badInput("Choose a GeoJSON file.")
	}
	name, err := settings.CleanLabel("The file's name", fmt.Sprintf("%.*s", maxMapLabel, strings.ToValidUTF8(file.FileName(), "?")), maxMapLabel)
	if err != nil {
		return "", err
	}
	return fmt.Sprintf("Loaded the map layer %s from %s", kind.Title(), name), s.Atlas.Load(r.Context(), kind, name, file, actorOf(r).User)
}

func (s *server) askRemoveMapLayer(w http.ResponseWriter, r *http.Request) {
	kind, err := layerKind(r)
	if err != nil {
		s.fail(w, r, err)
		return
	}
	const loss = "It goes from every console. To get it back, load its file again."
	s.show(w, r, "Remove the map layer "+kind.Title()+"?", nil, views.AdminConfirm(loss, "Remove", 0, "/admin/map"))
}

func (s *server) removeMapLayer(_ http.ResponseWriter, r *http.Request) (string, error) {
	kind, err := layerKind(r)
	if err != nil {
		return "", err
	}
	return "Removed the map layer " + kind.Title(), s.Atlas.Remove(r.Context(), kind)
}

func (s *server) saveTileServer(w http.ResponseWriter, r *http.Request) (string, error) {
	if err := readForm(w, r); err != nil {
		return "", err
	}
	credit, err := settings.CleanLabel("The credit", r.PostFormValue("credit"), maxMapLabel)
	if err != nil {
		return "", err
	}
	tiles := settings.TileServer{Address: strings.TrimSpace(r.PostFormValue("address")), Credit: credit}
	withoutKey, _, _ := strings.Cut(tiles.Address, "?")
	return fmt.Sprintf("Set the map's tile server to %q", withoutKey), s.Atlas.UseTiles(r.Context(), tiles)
}
