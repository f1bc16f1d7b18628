package web

import (
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/views"
)

const (
	zonesPath = "/admin/esns"

	errNoSuchZone notFound = "That ESN is not in the table."
)

func (a adminPages) zoneRoutes(r chi.Router) {
	r.Get(zonesPath, func(w http.ResponseWriter, r *http.Request) { a.showZones(w, r, nil) })
	r.Get(zonesPath+"/new", func(w http.ResponseWriter, r *http.Request) { a.showZone(w, r, settings.ESN{}, true, nil) })
	r.Post(zonesPath+"/new", a.form(a.addZone))
	r.Get(zonesPath+"/{esn}", a.zonePage)
	r.Post(zonesPath+"/{esn}", a.form(a.editZone))
	r.Get(zonesPath+"/{esn}/delete", func(w http.ResponseWriter, r *http.Request) { a.askDeleteZone(w, r, nil) })
	r.Post(zonesPath+"/{esn}/delete", a.form(a.deleteZone))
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

func (a adminPages) showZones(w http.ResponseWriter, r *http.Request, refusal error) {
	a.show(w, r, "Service zones", refusal, views.AdminZones(a.Settings.ESNs.Get()))
}

func (a adminPages) showZone(w http.ResponseWriter, r *http.Request, zone settings.ESN, adding bool, refusal error) {
	title := zone.Title()
	if adding {
		title = "Add an ESN"
	}
	a.show(w, r, title, refusal, views.AdminZone(zone, adding))
}

func (a adminPages) zonePage(w http.ResponseWriter, r *http.Request) {
	if zone, err := zoneOf(r, a.Settings.ESNs.Get()); err != nil {
		a.showZones(w, r, err)
	} else {
		a.showZone(w, r, zone, false, nil)
	}
}

func (a adminPages) addZone(w http.ResponseWriter, r *http.Request) {
	typed := typedZone(r)
	err := a.Settings.ESNs.Change(r.Context(), func(zones []settings.ESN, version int64) ([]settings.ESN, error) {
		return settings.AddZone(zones, version, typed)
	})
	if err != nil {
		a.showZone(w, r, typed, true, err)
		return
	}
	a.done(w, r, fmt.Sprintf("Added %s (%s)", typed.Title(), typed.Summary()), zonesPath, "saved")
}

func (a adminPages) editZone(w http.ResponseWriter, r *http.Request) {
	typed := typedZone(r)
	var was settings.ESN
	var missing error
	err := a.Settings.ESNs.Change(r.Context(), func(zones []settings.ESN, version int64) ([]settings.ESN, error) {
		was, missing = zoneOf(r, zones)
		typed.Number = was.Number
		return settings.EditZone(zones, version, typed)
	})
	if wasOvertaken(err) {
		typed.Revision = was.Revision
	}
	if err != nil {
		a.showZone(w, r, typed, missing != nil, err)
		return
	}
	a.done(w, r, fmt.Sprintf("Changed %s from (%s) to (%s)", was.Title(), was.Summary(), typed.Summary()), zonesPath, "saved")
}

func (a adminPages) askDeleteZone(w http.ResponseWriter, r *http.Request, refusal error) {
	zone, err := zoneOf(r, a.Settings.ESNs.Get())
	if err != nil {
		a.showZones(w, r, err)
		return
	}
	a.show(w, r, "Delete "+zone.Title()+"?", refusal, views.AdminConfirm(zone.Summary(), "Delete", zone.Revision, zonesPath))
}

func (a adminPages) deleteZone(w http.ResponseWriter, r *http.Request) {
	var was settings.ESN
	err := a.Settings.ESNs.Change(r.Context(), func(zones []settings.ESN, _ int64) (_ []settings.ESN, err error) {
		if was, err = zoneOf(r, zones); err != nil {
			return nil, err
		}
		return settings.DeleteZone(zones, was.Number, revisionSeen(r))
	})
	if err != nil {
		a.askDeleteZone(w, r, err)
		return
	}
	a.done(w, r, fmt.Sprintf("Deleted %s (%s)", was.Title(), was.Summary()), zonesPath, "deleted")
}
