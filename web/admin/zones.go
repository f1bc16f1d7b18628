package admin

import (
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/admin/views"
	"github.com/answerpoint/answerpoint/web/site"
)

const (
	zonesPath = "/admin/esns"

	errNoSuchZone site.NotFound = "That ESN is not in the table."
)

func (s *Server) zoneRoutes(r chi.Router) {
	r.Get(zonesPath, func(w http.ResponseWriter, r *http.Request) { s.showZones(w, r, nil) })
	r.Get(zonesPath+"/new", func(w http.ResponseWriter, r *http.Request) { s.showZone(w, r, settings.ESN{}, true, nil) })
	r.Post(zonesPath+"/new", s.Form(s.addZone))
	r.Get(zonesPath+"/{esn}", s.zonePage)
	r.Post(zonesPath+"/{esn}", s.Form(s.editZone))
	r.Get(zonesPath+"/{esn}/delete", func(w http.ResponseWriter, r *http.Request) { s.askDeleteZone(w, r, nil) })
	r.Post(zonesPath+"/{esn}/delete", s.Form(s.deleteZone))
}

// zoneOf is the row that the path names. The row for any other ESN is always there.
func zoneOf(r *http.Request, zones []settings.ESN) (settings.ESN, error) {
	number := chi.URLParam(r, "esn")
	if number == views.OtherZones {
		number = ""
	}
	if index := settings.FindZone(zones, number); index >= 0 {
		return zones[index], nil
	}
	if number == "" {
		return settings.ESN{}, nil
	}
	return settings.ESN{Number: number}, errNoSuchZone
}

func typedZone(r *http.Request) settings.ESN {
	zone := settings.ESN{Number: r.PostFormValue("esn"), Revision: revisionSeen(r)}
	for index := range zone.Agencies {
		zone.Agencies[index] = settings.Agency{Name: r.PostFormValue(fmt.Sprint("name-", index+1)), Number: r.PostFormValue(fmt.Sprint("number-", index+1))}
	}
	return zone
}

func (s *Server) showZones(w http.ResponseWriter, r *http.Request, refusal error) {
	s.show(w, r, "Service zones", refusal, views.Zones(s.Settings.ESNs.Get()))
}

func (s *Server) showZone(w http.ResponseWriter, r *http.Request, zone settings.ESN, adding bool, refusal error) {
	title := zone.Title()
	if adding {
		title = "Add an ESN"
	}
	s.show(w, r, title, refusal, views.Zone(zone, adding))
}

func (s *Server) zonePage(w http.ResponseWriter, r *http.Request) {
	if zone, err := zoneOf(r, s.Settings.ESNs.Get()); err != nil {
		s.showZones(w, r, err)
	} else {
		s.showZone(w, r, zone, false, nil)
	}
}

func (s *Server) addZone(w http.ResponseWriter, r *http.Request) {
	typed := typedZone(r)
	err := s.Settings.ESNs.Change(r.Context(), func(zones []settings.ESN, version int64) ([]settings.ESN, error) {
		return settings.AddZone(zones, version, typed)
	})
	if err != nil {
		s.showZone(w, r, typed, true, err)
		return
	}
	s.done(w, r, fmt.Sprintf("Added %s (%s)", typed.Title(), typed.Summary()), zonesPath, "saved")
}

func (s *Server) editZone(w http.ResponseWriter, r *http.Request) {
	typed := typedZone(r)
	var was settings.ESN
	var missing error
	err := s.Settings.ESNs.Change(r.Context(), func(zones []settings.ESN, version int64) ([]settings.ESN, error) {
		was, missing = zoneOf(r, zones)
		typed.Number = was.Number
		return settings.EditZone(zones, version, typed)
	})
	if wasOvertaken(err) {
		typed.Revision = was.Revision
	}
	if err != nil {
		s.showZone(w, r, typed, missing != nil, err)
		return
	}
	s.done(w, r, fmt.Sprintf("Changed %s from (%s) to (%s)", was.Title(), was.Summary(), typed.Summary()), zonesPath, "saved")
}

func (s *Server) askDeleteZone(w http.ResponseWriter, r *http.Request, refusal error) {
	zone, err := zoneOf(r, s.Settings.ESNs.Get())
	if err != nil {
		s.showZones(w, r, err)
		return
	}
	s.show(w, r, "Delete "+zone.Title()+"?", refusal, views.Confirm(zone.Summary(), "Delete", zone.Revision, zonesPath))
}

func (s *Server) deleteZone(w http.ResponseWriter, r *http.Request) {
	var was settings.ESN
	err := s.Settings.ESNs.Change(r.Context(), func(zones []settings.ESN, _ int64) (_ []settings.ESN, err error) {
		if was, err = zoneOf(r, zones); err != nil {
			return nil, err
		}
		return settings.DeleteZone(zones, was.Number, revisionSeen(r))
	})
	if err != nil {
		s.askDeleteZone(w, r, err)
		return
	}
	s.done(w, r, fmt.Sprintf("Deleted %s (%s)", was.Title(), was.Summary()), zonesPath, "deleted")
}
