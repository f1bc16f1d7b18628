package web

import (
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/views"
)

const callTakingPath = "/admin/call-taking"

func (a adminPages) callTakingRoutes(r chi.Router) {
	r.Get(callTakingPath, func(w http.ResponseWriter, r *http.Request) { a.showCallTaking(w, r, a.callTakingForm(), nil) })
	r.Post(callTakingPath+"/types", a.form(a.saveCallTypes))
	r.Post(callTakingPath+"/units", a.form(a.saveUnits))
}

func (a adminPages) callTakingForm() views.CallTakingForm {
	types, version := a.Settings.OwnCallTypes.Versioned()
	return views.CallTakingForm{Types: views.TypeNames(types, "\n"), Revision: int(version), Units: a.Settings.Units.Get()}
}

func (a adminPages) showCallTaking(w http.ResponseWriter, r *http.Request, form views.CallTakingForm, refusal error) {
	a.show(w, r, "Call taking", refusal, views.AdminCallTaking(form))
}

func (a adminPages) saveCallTypes(w http.ResponseWriter, r *http.Request) {
	typed := r.PostFormValue("types")
	var saved []calls.CallType
	err := a.Settings.OwnCallTypes.Change(r.Context(), func(stored []calls.CallType, version int64) (_ []calls.CallType, err error) {
		if int(version) != revisionSeen(r) {
			return nil, settings.Overtaken("Someone else has just changed the list to: %s. Save again to replace it.", views.TypeNames(stored, ", "))
		}
		saved, err = settings.CleanCallTypes(typed, stored)
		return saved, err
	})
	if err != nil {
		form := a.callTakingForm()
		form.Types = typed
		a.showCallTaking(w, r, form, err)
		return
	}
	a.done(w, r, fmt.Sprintf("Set the call types to %q", saved), callTakingPath, "saved")
}

func (a adminPages) saveUnits(w http.ResponseWriter, r *http.Request) {
	units := calls.Units(r.PostFormValue("units"))
	err := a.Settings.Units.Change(r.Context(), func(calls.Units, int64) (calls.Units, error) {
		if units != calls.Feet && units != calls.Meters {
			return "", settings.Invalid("The units must be %s or %s.", calls.Feet, calls.Meters)
		}
		return units, nil
	})
	if err != nil {
		a.showCallTaking(w, r, a.callTakingForm(), err)
		return
	}
	a.done(w, r, "Set distances to "+string(units), callTakingPath, "saved")
}
