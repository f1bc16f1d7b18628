package admin

import (
	"fmt"
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/admin/views"
)

const callTakingPath = "/admin/call-taking"

func (s *Server) callTakingRoutes(r chi.Router) {
	r.Get(callTakingPath, func(w http.ResponseWriter, r *http.Request) { s.showCallTaking(w, r, s.callTakingForm(), nil) })
	r.Post(callTakingPath+"/types", s.Form(s.saveCallTypes))
	r.Post(callTakingPath+"/units", s.Form(s.saveUnits))
}

func (s *Server) callTakingForm() views.CallTakingForm {
	types, version := s.Settings.OwnCallTypes.Versioned()
	return views.CallTakingForm{Types: views.TypeNames(types, "\n"), Revision: int(version), Units: s.Settings.Units.Get()}
}

func (s *Server) showCallTaking(w http.ResponseWriter, r *http.Request, form views.CallTakingForm, refusal error) {
	s.show(w, r, "Call taking", refusal, views.CallTaking(form))
}

func (s *Server) saveCallTypes(w http.ResponseWriter, r *http.Request) {
	typed := r.PostFormValue("types")
	var saved []calls.CallType
	err := s.Settings.OwnCallTypes.Change(r.Context(), func(stored []calls.CallType, version int64) (_ []calls.CallType, err error) {
		if int(version) != revisionSeen(r) {
			return nil, settings.Overtaken("Someone else has just changed the list to: %s. Save again to replace it.", views.TypeNames(stored, ", "))
		}
		saved, err = settings.CleanCallTypes(typed, stored)
		return saved, err
	})
	if err != nil {
		form := s.callTakingForm()
		form.Types = typed
		s.showCallTaking(w, r, form, err)
		return
	}
	s.done(w, r, fmt.Sprintf("Set the call types to %q", saved), callTakingPath, "saved")
}

func (s *Server) saveUnits(w http.ResponseWriter, r *http.Request) {
	units := calls.Units(r.PostFormValue("units"))
	err := s.Settings.Units.Change(r.Context(), func(calls.Units, int64) (calls.Units, error) {
		if units != calls.Feet && units != calls.Meters {
			return "", settings.Invalid("The units must be %s or %s.", calls.Feet, calls.Meters)
		}
		return units, nil
	})
	if err != nil {
		s.showCallTaking(w, r, s.callTakingForm(), err)
		return
	}
	s.done(w, r, "Set distances to "+string(units), callTakingPath, "saved")
}
