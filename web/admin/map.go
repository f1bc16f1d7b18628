package admin

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/location"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/location/gis/mapfile"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/admin/views"
	"github.com/answerpoint/answerpoint/web/site"
	"github.com/answerpoint/answerpoint/web/ui"
)

const maxMapLabel = 120 // the tiles' credit

func (s *Server) mapRoutes(r chi.Router) {
	r.Get("/admin/map", func(w http.ResponseWriter, r *http.Request) { s.showMapPage(w, r, nil) })
	r.Post("/admin/map/tiles", s.mapForm(s.saveTileServer))
	r.Post("/admin/map/layers/{kind}", s.mapForm(s.loadMapLayer))
	r.Post("/admin/map/layers/{kind}/preview", s.holdMapFile)
	r.Get("/admin/map/layers/{kind}/preview", s.previewMapFile)
	r.Post("/admin/map/layers/{kind}/confirm", s.mapForm(s.confirmMapFile))
	r.Get("/admin/map/layers/{kind}/remove", s.askRemoveMapLayer)
	r.Post("/admin/map/layers/{kind}/remove", s.mapForm(s.removeMapLayer))
}

// mapRefusal gives the limit of a map file in its own words.
func mapRefusal(err error) error {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok && tooLarge.Limit > gis.MaxFileBytes {
		return mapfile.ErrTooLarge
	}
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return site.BadInput("The upload was cut short.")
	}
	return err
}

func (s *Server) showMapPage(w http.ResponseWriter, r *http.Request, refusal error) {
	tiles := s.Settings.MapTiles.Get()
	if r.PostForm.Has("address") { // what was typed is kept
		tiles = settings.TileServer{Address: r.PostForm.Get("address"), Credit: r.PostForm.Get("credit")}
	}
	page, status := s.FormPage(r, "Map", refusal)
	if refusal != nil {
		page.Problem += " Nothing was changed."
	}
	site.Render(w, r, status, views.MapPage(page, s.Settings.MapLayers.Get(), ui.GroundOf(s.Settings), tiles))
}

// mapForm handles a change to the map, and audits what the change says that it did.
func (s *Server) mapForm(change func(http.ResponseWriter, *http.Request) (string, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		done, err := change(w, r)
		if err != nil {
			s.showMapPage(w, r, mapRefusal(err))
			return
		}
		s.Board.Audit(site.ActorOf(r), done)
		http.Redirect(w, r, "/admin/map?done=saved", http.StatusSeeOther)
	}
}

func layerKind(r *http.Request) (gis.Kind, error) {
	kind := gis.Kind(chi.URLParam(r, "kind"))
	if kind.Title() == "" {
		return kind, site.NotFound("There is no such map layer.")
	}
	return kind, nil
}

// mapFile finds the file in a form, and leaves it to be streamed.
func mapFile(w http.ResponseWriter, r *http.Request) (kind gis.Kind, name string, file io.Reader, err error) {
	const limit = gis.MaxFileBytes + site.MaxRequest
	if kind, err = layerKind(r); err != nil {
		return kind, "", nil, err
	}
	if r.ContentLength > limit {
		return kind, "", nil, mapfile.ErrTooLarge
	}
	site.AllowBody(w, uploadPatience) // a stalled upload must not keep other files out for ever
	r.Body = http.MaxBytesReader(w, r.Body, limit)
	if form, err := r.MultipartReader(); err == nil {
		if part, err := form.NextPart(); err == nil && part.FileName() != "" {
			name, err = location.MapFileName(part.FileName())
			return kind, name, part, err
		}
	}
	return kind, "", nil, site.BadInput("Choose a file.")
}

func (s *Server) loadMapLayer(w http.ResponseWriter, r *http.Request) (string, error) {
	kind, name, file, err := mapFile(w, r)
	if err != nil {
		return "", err
	}
	return location.LoadedLayer(kind, name), s.CountyMap.Load(r.Context(), kind, name, file, site.ActorOf(r).User)
}

func (s *Server) askRemoveMapLayer(w http.ResponseWriter, r *http.Request) {
	kind, err := layerKind(r)
	if err != nil {
		s.Fail(w, r, err)
		return
	}
	const loss = "It goes from every console. To get it back, load its file again."
	s.show(w, r, "Remove the map layer "+kind.Title()+"?", nil, views.Confirm(loss, "Remove", 0, "/admin/map"))
}

func (s *Server) removeMapLayer(_ http.ResponseWriter, r *http.Request) (string, error) {
	kind, err := layerKind(r)
	if err != nil {
		return "", err
	}
	return "Removed the map layer " + kind.Title(), s.CountyMap.Remove(r.Context(), kind)
}

func (s *Server) saveTileServer(w http.ResponseWriter, r *http.Request) (string, error) {
	if err := site.ReadForm(w, r); err != nil {
		return "", err
	}
	credit, err := settings.CleanLabel("The credit", r.PostFormValue("credit"), maxMapLabel)
	if err != nil {
		return "", err
	}
	tiles := settings.TileServer{Address: strings.TrimSpace(r.PostFormValue("address")), Credit: credit}
	withoutKey, _, _ := strings.Cut(tiles.Address, "?")
	return fmt.Sprintf("Set the map's tile server to %q", withoutKey), s.CountyMap.UseTiles(r.Context(), tiles)
}
