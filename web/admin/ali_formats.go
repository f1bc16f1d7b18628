package admin

import (
	"encoding/json"
	"net/http"
	"regexp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/admin/views"
	"github.com/answerpoint/answerpoint/web/site"
)

const (
	maxFormats = 50

	errNoSuchFormat site.NotFound = "There is no such format."
)

var formatName = regexp.MustCompile(`^[\pL\pN][\pL\pN ./&_-]{0,29}$`)

func (s *Server) showFormats(w http.ResponseWriter, r *http.Request, err error) {
	all := s.Settings.ALI.Get()
	form := views.FormatForm{
		Editing: r.FormValue("edit"), Name: r.PostForm.Get("name"), Sample: r.PostForm.Get("sample"),
		Marks: r.PostForm.Get("marks"), UseFor: r.PostForm["use"],
	}
	if index := all.Saved(form.Editing); index >= 0 && r.Method == http.MethodGet {
		saved := all.Formats[index]
		marks, _ := json.Marshal(saved.Marks)
		form.Name, form.Sample, form.Marks = saved.Format.Name, saved.Sample, string(marks)
	}
	page, status := s.FormPage(r, "ALI formats", err)
	site.Render(w, r, status, views.FormatsPage(page, s.aliSetup(), form))
}

// learnFormat makes the format that the editor's form describes.
func learnFormat(r *http.Request) (saved settings.SavedFormat, err error) {
	saved.Sample = r.PostForm.Get("sample")
	if json.Unmarshal([]byte(r.PostForm.Get("marks")), &saved.Marks) != nil {
		return saved, site.BadInput("The marks could not be read: lines, columns and widths must be whole numbers.")
	}
	if saved.Format, err = ali.Learn(strings.TrimSpace(r.PostForm.Get("name")), saved.Sample, saved.Marks); err != nil {
		return saved, site.BadInput("The format is not ready: %v.", err)
	}
	return saved, nil
}

func (s *Server) previewFormat(w http.ResponseWriter, r *http.Request) {
	saved, err := learnFormat(r)
	if err != nil {
		_, problem := site.Explain(err)
		site.Render(w, r, http.StatusOK, views.FormatPreview(problem, nil, ""))
		return
	}
	records := []calls.ALI{saved.Format.Parse(saved.Sample)}
	if trial := r.PostForm.Get("trial"); strings.TrimSpace(trial) != "" {
		records = append(records, saved.Format.Parse(trial))
	}
	site.Render(w, r, http.StatusOK, views.FormatPreview("", records, s.Settings.Units.Get()))
}

func (s *Server) saveFormat(r *http.Request) error {
	saved, err := learnFormat(r)
	if err != nil {
		return err
	}
	name := saved.Format.Name
	if !formatName.MatchString(name) {
		return site.BadInput("Give the format a name of up to 30 letters, digits and spaces.")
	}
	err = s.Settings.ALI.Change(r.Context(), func(all settings.ALI, _ int64) (settings.ALI, error) {
		index := all.Saved(name)
		_, unknown := all.Format(name)
		switch all.Formats = slices.Clone(all.Formats); {
		case index >= 0 && strings.EqualFold(name, r.PostForm.Get("edit")):
			all.Formats[index] = saved
		case unknown == nil:
			return all, site.BadInput("There is a format named %s already.", name)
		case len(all.Formats) >= maxFormats:
			return all, site.BadInput("There can be %d formats at most.", maxFormats)
		default:
			all.Formats = append(all.Formats, saved)
		}
		for _, database := range s.Databases {
			if configured := database.FormatNames(); slices.Contains(r.PostForm["use"], database.Name) {
				if inUse := all.InUse(database.Name, configured); !views.HasFormat(inUse, name) {
					all.Choose(database.Name, append([]string{name}, inUse[1:]...), configured)
				}
			}
		}
		return all, nil
	})
	if err == nil {
		s.Board.Audit(site.ActorOf(r), "Saved the ALI format "+name+", used by: "+strings.Join(s.aliSetup().FormatUsers(name), ", "))
	}
	return err
}

func (s *Server) askDeleteFormat(w http.ResponseWriter, r *http.Request) {
	if name := r.FormValue("format"); s.Settings.ALI.Get().Saved(name) < 0 {
		s.showFormats(w, r, errNoSuchFormat)
	} else {
		s.show(w, r, "Delete the format "+name+"?", nil, views.Confirm("Its sample and its marks are lost.", "Delete", 0, "/admin/ali-formats"))
	}
}

func (s *Server) deleteFormat(r *http.Request) error {
	name := r.FormValue("format")
	err := s.Settings.ALI.Change(r.Context(), func(all settings.ALI, _ int64) (settings.ALI, error) {
		index := all.Saved(name)
		if index < 0 {
			return all, errNoSuchFormat
		}
		if users := s.aliSetup().FormatUsers(name); len(users) > 0 {
			return all, site.BadInput("%s is in use by %s.", name, strings.Join(users, ", "))
		}
		all.Formats = slices.Delete(slices.Clone(all.Formats), index, index+1)
		return all, nil
	})
	if err == nil {
		s.Board.Audit(site.ActorOf(r), "Deleted the ALI format "+name)
	}
	return err
}
