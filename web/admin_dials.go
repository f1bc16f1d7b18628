package web

import (
	"fmt"
	"net/http"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/settings/speeddial"
	"github.com/answerpoint/answerpoint/web/views"
)

const (
	speedDialsPath = "/admin/speed-dials"

	errNoSuchDial notFound = "That speed dial has been deleted."
)

// listMoves are the ways to move within a list, as places down it.
var listMoves = map[string]int{"top": -speeddial.MaxDials, "up": -1, "down": 1}

func (a adminPages) speedDialRoutes(r chi.Router) {
	r.Get(speedDialsPath, func(w http.ResponseWriter, r *http.Request) { a.showDials(w, r, nil) })
	r.Get(speedDialsPath+"/new", func(w http.ResponseWriter, r *http.Request) { a.showDial(w, r, settings.SpeedDial{}, nil) })
	r.Post(speedDialsPath+"/new", a.form(a.saveDial))
	r.Post(speedDialsPath+"/move", a.form(a.moveDial))
	r.Post(speedDialsPath+"/move-group", a.form(a.moveGroup))
	r.Get(speedDialsPath+"/group", a.groupPage)
	r.Post(speedDialsPath+"/group", a.form(a.renameGroup))
	r.Get(speedDialsPath+"/{id}", a.dialPage)
	r.Post(speedDialsPath+"/{id}", a.form(a.saveDial))
	r.Get(speedDialsPath+"/{id}/delete", func(w http.ResponseWriter, r *http.Request) { a.askDeleteDial(w, r, nil) })
	r.Post(speedDialsPath+"/{id}/delete", a.form(a.deleteDial))
}

func (a adminPages) showDials(w http.ResponseWriter, r *http.Request, refusal error) {
	a.show(w, r, "Speed dials", refusal, views.AdminDials(a.Settings.SpeedDials.Get(), r.URL.Query().Get("focus")))
}

// dialOf is the speed dial that the path names, or the zero one.
func dialOf(r *http.Request, list speeddial.List) (settings.SpeedDial, error) {
	if index := speeddial.Find(list, chi.URLParam(r, "id")); index >= 0 {
		return list[index], nil
	}
	return settings.SpeedDial{}, errNoSuchDial
}

func (a adminPages) dialPage(w http.ResponseWriter, r *http.Request) {
	if dial, err := dialOf(r, a.Settings.SpeedDials.Get()); err != nil {
		a.showDials(w, r, err)
	} else {
		a.showDial(w, r, dial, nil)
	}
}

func (a adminPages) showDial(w http.ResponseWriter, r *http.Request, dial settings.SpeedDial, refusal error) {
	title := "Edit a speed dial"
	if dial.ID == "" {
		title = "Add a speed dial"
	}
	a.show(w, r, title, refusal, views.AdminDial(dial, a.Settings.SpeedDials.Get()))
}

func (a adminPages) saveDial(w http.ResponseWriter, r *http.Request) {
	typed := settings.SpeedDial{
		ID: chi.URLParam(r, "id"), Revision: revisionSeen(r),
		Name: r.PostFormValue("name"), Group: r.PostFormValue("group"), Number: r.PostFormValue("number"), Code: r.PostFormValue("code"),
		NoLocation: r.PostFormValue("no-location") != "",
	}
	var was, saved settings.SpeedDial
	err := a.Settings.SpeedDials.Change(r.Context(), func(list speeddial.List, version int64) (_ speeddial.List, err error) {
		was, _ = dialOf(r, list)
		list, saved, err = speeddial.Save(list, version, typed)
		return list, err
	})
	if wasOvertaken(err) {
		typed.ID, typed.Revision = was.ID, was.Revision
	}
	switch {
	case err != nil:
		a.showDial(w, r, typed, err)
	case typed.ID == "":
		a.doneAt(w, r, "Added the speed dial "+speeddial.Describe(saved), speedDialsPath, "edit "+saved.ID)
	default:
		a.doneAt(w, r, fmt.Sprintf("Changed the speed dial %s to %s", speeddial.Describe(was), speeddial.Describe(saved)), speedDialsPath, "edit "+saved.ID)
	}
}

func (a adminPages) askDeleteDial(w http.ResponseWriter, r *http.Request, refusal error) {
	dial, err := dialOf(r, a.Settings.SpeedDials.Get())
	if err != nil {
		a.showDials(w, r, err)
		return
	}
	a.show(w, r, "Delete this speed dial?", refusal, views.AdminConfirm(speeddial.Describe(dial), "Delete", dial.Revision, speedDialsPath))
}

func (a adminPages) deleteDial(w http.ResponseWriter, r *http.Request) {
	var was settings.SpeedDial
	err := a.Settings.SpeedDials.Change(r.Context(), func(list speeddial.List, _ int64) (_ speeddial.List, err error) {
		if was, err = dialOf(r, list); err != nil {
			return nil, err
		}
		return speeddial.Delete(list, was.ID, revisionSeen(r))
	})
	if err != nil {
		a.askDeleteDial(w, r, err)
		return
	}
	a.done(w, r, "Deleted the speed dial "+speeddial.Describe(was), speedDialsPath, "deleted")
}

// reorder carries out a button of the list, whose value is a way to move and what to move.
func (a adminPages) reorder(w http.ResponseWriter, r *http.Request, move func(list speeddial.List, way, target string) (speeddial.List, string, error)) {
	pressed := r.PostFormValue("move")
	way, target, _ := strings.Cut(pressed, " ")
	var what string
	err := a.Settings.SpeedDials.Change(r.Context(), func(list speeddial.List, _ int64) (_ speeddial.List, err error) {
		list, what, err = move(list, way, target)
		return list, err
	})
	if err != nil {
		a.showDials(w, r, err)
		return
	}
	a.doneAt(w, r, what, speedDialsPath, pressed)
}

func (a adminPages) moveDial(w http.ResponseWriter, r *http.Request) {
	a.reorder(w, r, func(list speeddial.List, way, id string) (speeddial.List, string, error) {
		if listMoves[way] == 0 {
			return nil, "", badInput("A speed dial moves up, down or to the top.")
		}
		list, err := speeddial.Move(list, id, listMoves[way])
		if err != nil {
			return nil, "", err
		}
		return list, fmt.Sprintf("Moved the speed dial %q: %s", list[speeddial.Find(list, id)].Name, way), nil
	})
}

func (a adminPages) moveGroup(w http.ResponseWriter, r *http.Request) {
	a.reorder(w, r, func(list speeddial.List, way, group string) (speeddial.List, string, error) {
		if way == "sort" {
			list, err := speeddial.SortGroup(list, group)
			return list, fmt.Sprintf("Sorted the speed-dial group %q", group), err
		}
		if listMoves[way] == 0 {
			return nil, "", badInput("A group moves up, down or to the top, or is sorted.")
		}
		list, err := speeddial.MoveGroup(list, group, listMoves[way])
		return list, fmt.Sprintf("Moved the speed-dial group %q: %s", group, way), err
	})
}

func (a adminPages) groupPage(w http.ResponseWriter, r *http.Request) {
	group := r.URL.Query().Get("name")
	a.show(w, r, "Rename a group", nil, views.AdminGroup(group, group))
}

func (a adminPages) renameGroup(w http.ResponseWriter, r *http.Request) {
	group, typed := r.PostFormValue("group"), r.PostFormValue("renamed")
	err := a.Settings.SpeedDials.Change(r.Context(), func(list speeddial.List, version int64) (speeddial.List, error) {
		return speeddial.RenameGroup(list, version, group, typed)
	})
	if err != nil {
		a.show(w, r, "Rename a group", err, views.AdminGroup(group, typed))
		return
	}
	a.done(w, r, fmt.Sprintf("Renamed the speed-dial group %q to %q", group, typed), speedDialsPath, "saved")
}
