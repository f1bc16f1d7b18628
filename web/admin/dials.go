package admin

import (
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/settings/speeddial"
	"github.com/answerpoint/answerpoint/web/admin/views"
	"github.com/answerpoint/answerpoint/web/site"
)

const speedDialsPath = "/admin/speed-dials"

// listMoves are the ways to move within a list, as places down it.
var listMoves = map[string]int{"top": -speeddial.MaxDials, "up": -1, "down": 1}

func (s *Server) speedDialRoutes(r chi.Router) {
	r.Get(speedDialsPath, func(w http.ResponseWriter, r *http.Request) { s.showDials(w, r, nil) })
	r.Get(speedDialsPath+"/new", func(w http.ResponseWriter, r *http.Request) { s.showDial(w, r, settings.SpeedDial{}, nil) })
	r.Post(speedDialsPath+"/new", s.Form(s.saveDial))
	r.Post(speedDialsPath+"/move", s.Form(s.moveDial))
	r.Post(speedDialsPath+"/move-group", s.Form(s.moveGroup))
	r.Get(speedDialsPath+"/group", s.groupPage)
	r.Post(speedDialsPath+"/group", s.Form(s.renameGroup))
	r.Get(speedDialsPath+"/{id}", s.dialPage)
	r.Post(speedDialsPath+"/{id}", s.Form(s.saveDial))
	r.Get(speedDialsPath+"/{id}/delete", func(w http.ResponseWriter, r *http.Request) { s.askDeleteDial(w, r, nil) })
	r.Post(speedDialsPath+"/{id}/delete", s.Form(s.deleteDial))
}

func (s *Server) showDials(w http.ResponseWriter, r *http.Request, refusal error) {
	s.show(w, r, "Speed dials", refusal, views.Dials(s.Settings.SpeedDials.Get(), r.URL.Query().Get("focus")))
}

// dialOf is the speed dial that the path names, or the zero one.
func dialOf(r *http.Request, list speeddial.List) (settings.SpeedDial, error) {
	if index := speeddial.Find(list, chi.URLParam(r, "id")); index >= 0 {
		return list[index], nil
	}
	return settings.SpeedDial{}, site.ErrNoSuchDial
}

func (s *Server) dialPage(w http.ResponseWriter, r *http.Request) {
	if dial, err := dialOf(r, s.Settings.SpeedDials.Get()); err != nil {
		s.showDials(w, r, err)
	} else {
		s.showDial(w, r, dial, nil)
	}
}

func (s *Server) showDial(w http.ResponseWriter, r *http.Request, dial settings.SpeedDial, refusal error) {
	title := "Edit a speed dial"
	if dial.ID == "" {
		title = "Add a speed dial"
	}
	doubt, _ := errors.AsType[doubtedNumber](refusal)
	s.show(w, r, title, refusal, views.Dial(dial, s.Settings.SpeedDials.Get(), doubt.number))
}

// doubtedNumber holds back an odd number once, since the center's own telephone system may take it.
type doubtedNumber struct {
	number  string
	refusal error
}

func (d doubtedNumber) Error() string { return d.refusal.Error() }

func (d doubtedNumber) Unwrap() error { return d.refusal }

func (s *Server) saveDial(w http.ResponseWriter, r *http.Request) {
	typed := settings.SpeedDial{
		ID: chi.URLParam(r, "id"), Revision: revisionSeen(r),
		Name: r.PostFormValue("name"), Group: r.PostFormValue("group"), Number: r.PostFormValue("number"), Code: r.PostFormValue("code"),
		NoLocation: r.PostFormValue("no-location") != "",
	}
	var was, saved settings.SpeedDial
	err := s.Settings.SpeedDials.Change(r.Context(), func(list speeddial.List, version int64) (_ speeddial.List, err error) {
		was, _ = dialOf(r, list)
		list, saved, err = speeddial.Save(list, version, typed)
		if doubt := settings.DoubtNumber(saved.Number); err == nil && doubt != "" && saved.Number != was.Number && saved.Number != r.PostFormValue("doubted") {
			return nil, doubtedNumber{saved.Number, settings.Invalid("%s Mend it, or save again to keep it as it is.", doubt)}
		}
		return list, err
	})
	if wasOvertaken(err) {
		typed.ID, typed.Revision = was.ID, was.Revision
	}
	switch {
	case err != nil:
		s.showDial(w, r, typed, err)
	case typed.ID == "":
		s.doneAt(w, r, "Added the speed dial "+speeddial.Describe(saved), speedDialsPath, "edit "+saved.ID)
	default:
		s.doneAt(w, r, fmt.Sprintf("Changed the speed dial %s to %s", speeddial.Describe(was), speeddial.Describe(saved)), speedDialsPath, "edit "+saved.ID)
	}
}

func (s *Server) askDeleteDial(w http.ResponseWriter, r *http.Request, refusal error) {
	dial, err := dialOf(r, s.Settings.SpeedDials.Get())
	if err != nil {
		s.showDials(w, r, err)
		return
	}
	s.show(w, r, "Delete this speed dial?", refusal, views.Confirm(speeddial.Describe(dial), "Delete", dial.Revision, speedDialsPath))
}

func (s *Server) deleteDial(w http.ResponseWriter, r *http.Request) {
	var was settings.SpeedDial
	err := s.Settings.SpeedDials.Change(r.Context(), func(list speeddial.List, _ int64) (_ speeddial.List, err error) {
		if was, err = dialOf(r, list); err != nil {
			return nil, err
		}
		return speeddial.Delete(list, was.ID, revisionSeen(r))
	})
	if err != nil {
		s.askDeleteDial(w, r, err)
		return
	}
	s.done(w, r, "Deleted the speed dial "+speeddial.Describe(was), speedDialsPath, "deleted")
}

// reorder carries out a button of the list, whose value is a way to move and what to move.
func (s *Server) reorder(w http.ResponseWriter, r *http.Request, move func(list speeddial.List, way, target string) (speeddial.List, string, error)) {
	pressed := r.PostFormValue("move")
	way, target, _ := strings.Cut(pressed, " ")
	var what string
	err := s.Settings.SpeedDials.Change(r.Context(), func(list speeddial.List, _ int64) (_ speeddial.List, err error) {
		list, what, err = move(list, way, target)
		return list, err
	})
	if err != nil {
		s.showDials(w, r, err)
		return
	}
	s.doneAt(w, r, what, speedDialsPath, pressed)
}

func (s *Server) moveDial(w http.ResponseWriter, r *http.Request) {
	s.reorder(w, r, func(list speeddial.List, way, id string) (speeddial.List, string, error) {
		if listMoves[way] == 0 {
			return nil, "", site.BadInput("A speed dial moves up, down or to the top.")
		}
		list, err := speeddial.Move(list, id, listMoves[way])
		if err != nil {
			return nil, "", err
		}
		return list, fmt.Sprintf("Moved the speed dial %q: %s", list[speeddial.Find(list, id)].Name, way), nil
	})
}

func (s *Server) moveGroup(w http.ResponseWriter, r *http.Request) {
	s.reorder(w, r, func(list speeddial.List, way, group string) (speeddial.List, string, error) {
		if way == "sort" {
			list, err := speeddial.SortGroup(list, group)
			return list, fmt.Sprintf("Sorted the speed-dial group %q", group), err
		}
		if listMoves[way] == 0 {
			return nil, "", site.BadInput("A group moves up, down or to the top, or is sorted.")
		}
		list, err := speeddial.MoveGroup(list, group, listMoves[way])
		return list, fmt.Sprintf("Moved the speed-dial group %q: %s", group, way), err
	})
}

func (s *Server) groupPage(w http.ResponseWriter, r *http.Request) {
	group := r.URL.Query().Get("name")
	s.show(w, r, "Rename a group", nil, views.Group(group, group))
}

func (s *Server) renameGroup(w http.ResponseWriter, r *http.Request) {
	group, typed := r.PostFormValue("group"), r.PostFormValue("renamed")
	err := s.Settings.SpeedDials.Change(r.Context(), func(list speeddial.List, version int64) (speeddial.List, error) {
		return speeddial.RenameGroup(list, version, group, typed)
	})
	if err != nil {
		s.show(w, r, "Rename a group", err, views.Group(group, typed))
		return
	}
	s.done(w, r, fmt.Sprintf("Renamed the speed-dial group %q to %q", group, typed), speedDialsPath, "saved")
}
