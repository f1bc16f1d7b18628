package admin

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/location"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/web/admin/views"
	"github.com/answerpoint/answerpoint/web/site"
	"github.com/answerpoint/answerpoint/web/ui"
)

func (s *Server) holdMapFile(w http.ResponseWriter, r *http.Request) {
	kind, name, file, err := mapFile(w, r)
	var id string
	if err == nil {
		id, err = s.CountyMap.Hold(kind, name, file)
	}
	if err != nil {
		s.showMapPage(w, r, mapRefusal(err))
		return
	}
	http.Redirect(w, r, "/admin/map/layers/"+string(kind)+"/preview?upload="+id, http.StatusSeeOther)
}

// mapChoice reads a preview's form. Fields that were chosen for another of the file's layers do not count.
func mapChoice(kind gis.Kind, form url.Values) gis.Choice {
	choice := gis.Choice{Layer: form.Get("layer"), System: strings.TrimSpace(form.Get("crs")), Encoding: form.Get("encoding"), Fields: map[string][]string{}}
	for _, role := range kind.Roles(true) {
		if names, given := form["field-"+role.Key]; given && (!form.Has("fields-of") || form.Get("fields-of") == choice.Layer) {
			choice.Fields[role.Key] = slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == "" })
		}
	}
	return choice
}

func (s *Server) previewMapFile(w http.ResponseWriter, r *http.Request) {
	kind, err := layerKind(r)
	if err != nil {
		s.showMapPage(w, r, err)
		return
	}
	form := r.URL.Query()
	preview, err := s.CountyMap.Preview(r.Context(), kind, form.Get("upload"), mapChoice(kind, form))
	if reading := preview.Reading; reading == nil || len(reading.Fields) == 0 && len(reading.Layers) < 2 { // no choice would help
		s.showMapPage(w, r, err)
		return
	}
	page, status := s.FormPage(r, kind.Title()+" from "+preview.Name, err)
	site.Render(w, r, status, views.MapPreviewPage(page, views.MapPreview{
		Reading: preview.Reading, Trial: preview.Trial, Upload: form.Get("upload"), Refused: err != nil,
		InUse: s.Settings.MapLayers.Get()[kind], Ground: ui.GroundOf(s.Settings),
	}))
}

func (s *Server) confirmMapFile(w http.ResponseWriter, r *http.Request) (string, error) {
	kind, err := layerKind(r)
	if err == nil {
		err = site.ReadForm(w, r)
	}
	if err != nil {
		return "", err
	}
	name, err := s.CountyMap.Confirm(r.Context(), kind, r.PostForm.Get("upload"), mapChoice(kind, r.PostForm), site.ActorOf(r).User)
	return location.LoadedLayer(kind, name), err
}
