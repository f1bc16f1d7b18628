package admin

import (
	"cmp"
	"crypto/rand"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/postal"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/admin/views"
	"github.com/answerpoint/answerpoint/web/site"
)

const maxAdvisories = 10_000

var errNoSuchAdvisory = site.NotFound("That advisory has been deleted.")

func advisoryAt(all []settings.Advisory, id string) int {
	return slices.IndexFunc(all, func(a settings.Advisory) bool { return a.ID == id })
}

func (s *Server) showAdvisories(w http.ResponseWriter, r *http.Request, err error) {
	all, form, search := s.Settings.Advisories.Get(), typedAdvisory(r.PostForm), strings.TrimSpace(r.URL.Query().Get("search"))
	if index := advisoryAt(all, r.URL.Query().Get("edit")); index >= 0 {
		form = all[index]
	}
	sought := postal.Parse(search)
	found := slices.DeleteFunc(slices.Clone(all), func(a settings.Advisory) bool {
		text := strings.Join([]string{a.Number, calls.FormatNumber(a.Number), a.Address, a.Community, a.Text}, " ")
		return !strings.Contains(strings.ToLower(text), strings.ToLower(search)) && (a.Number == "" || a.Number != calls.TenDigits(search)) &&
			(sought.Number == "" || !a.Place().MayBe(sought))
	})
	slices.Reverse(found)
	page, status := s.FormPage(r, "Advisories", err)
	shown := found[:min(len(found), site.PageLength)]
	site.Render(w, r, status, views.AdvisoriesPage(page, form, search, shown, len(found), s.doubtAbout))
}

// doubtAbout says why an advisory may never appear at its address, or gives "".
func (s *Server) doubtAbout(advisory settings.Advisory) string {
	if err := advisory.CheckPlace(); err != nil {
		return err.Error()
	}
	if place := advisory.Place(); place.Number != "" {
		if like, lacking := s.Settings.County().Lacks(place); lacking && like != "" {
			return "The map has no such address. It has " + like + "."
		} else if lacking {
			return "The map has no such address. Check the spelling."
		}
	}
	return ""
}

func typedAdvisory(form url.Values) settings.Advisory {
	field := func(name string) string { return strings.Join(strings.Fields(form.Get(name)), " ") }
	return settings.Advisory{
		ID: field("id"), Number: field("number"), Address: field("address"), Community: field("community"), Text: field("text"), Until: field("until"),
	}
}

func cleanAdvisory(a settings.Advisory) (settings.Advisory, error) {
	var badAddress, badTown, badText error
	a.Address, badAddress = settings.CleanLabel("The address", a.Address, views.MaxAdvisoryPlace)
	a.Community, badTown = settings.CleanLabel("The town", a.Community, views.MaxAdvisoryPlace)
	a.Text, badText = settings.CleanLabel("The advisory", a.Text, views.MaxAdvisoryText)
	_, badDate := time.Parse(time.DateOnly, a.Until)
	switch badLabel := cmp.Or(badAddress, badTown, badText); {
	case badLabel != nil:
		return a, badLabel
	case a.Number == "" && a.Address == "":
		return a, site.BadInput("Give a phone number, an address or both.")
	case a.Number != "" && calls.TenDigits(a.Number) == "":
		return a, site.BadInput("The phone number needs ten digits.")
	case a.Text == "":
		return a, site.BadInput("Say what the call taker should know.")
	case a.Until != "" && badDate != nil:
		return a, site.BadInput("The last day should look like 2030-12-31.")
	}
	a.Number = calls.TenDigits(a.Number)
	return a, a.CheckPlace()
}

func (s *Server) saveAdvisory(r *http.Request) error {
	advisory, err := cleanAdvisory(typedAdvisory(r.PostForm))
	if err != nil {
		return err
	}
	err = s.Settings.Advisories.Change(r.Context(), func(all []settings.Advisory, _ int64) ([]settings.Advisory, error) {
		switch index := advisoryAt(all, advisory.ID); {
		case index >= 0:
			return slices.Replace(slices.Clone(all), index, index+1, advisory), nil
		case advisory.ID != "":
			return nil, errNoSuchAdvisory
		case len(all) >= maxAdvisories:
			return nil, site.BadInput("There can be %d advisories at most.", maxAdvisories)
		}
		advisory.ID = rand.Text()
		return append(slices.Clip(all), advisory), nil
	})
	if err == nil {
		s.Board.Audit(site.ActorOf(r), "Saved an advisory for "+views.AdvisorySubject(advisory))
	}
	return err
}

func (s *Server) askDeleteAdvisory(w http.ResponseWriter, r *http.Request) {
	all := s.Settings.Advisories.Get()
	if index := advisoryAt(all, r.FormValue("advisory")); index < 0 {
		s.showAdvisories(w, r, errNoSuchAdvisory)
	} else {
		s.show(w, r, "Delete the advisory for "+views.AdvisorySubject(all[index])+"?", nil, views.Confirm(all[index].Text, "Delete", 0, "/admin/advisories"))
	}
}

func (s *Server) deleteAdvisory(r *http.Request) error {
	var gone settings.Advisory
	err := s.Settings.Advisories.Change(r.Context(), func(all []settings.Advisory, _ int64) ([]settings.Advisory, error) {
		index := advisoryAt(all, r.FormValue("advisory"))
		if index < 0 {
			return nil, errNoSuchAdvisory
		}
		gone = all[index]
		return slices.Delete(slices.Clone(all), index, index+1), nil
	})
	if err == nil {
		s.Board.Audit(site.ActorOf(r), "Deleted an advisory for "+views.AdvisorySubject(gone))
	}
	return err
}
