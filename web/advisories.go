package web

import (
	"cmp"
	"crypto/rand"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/views"
)

const maxAdvisories = 10_000

var errNoSuchAdvisory = notFound("That advisory has been deleted.")

func advisoryAt(all []settings.Advisory, id string) int {
	return slices.IndexFunc(all, func(a settings.Advisory) bool { return a.ID == id })
}

func (s *server) showAdvisories(w http.ResponseWriter, r *http.Request, err error) {
	all, form, search := s.Settings.Advisories.Get(), typedAdvisory(r.PostForm), strings.TrimSpace(r.URL.Query().Get("search"))
	if index := advisoryAt(all, r.URL.Query().Get("edit")); index >= 0 {
		form = all[index]
	}
	found := slices.DeleteFunc(slices.Clone(all), func(a settings.Advisory) bool {
		text := strings.Join([]string{a.Number, calls.FormatNumber(a.Number), a.Address, a.Community, a.Text}, " ")
		return !strings.Contains(strings.ToLower(text), strings.ToLower(search)) && (a.Number == "" || a.Number != calls.TenDigits(search))
	})
	slices.Reverse(found)
	status, outcome := formOutcome(r, err)
	render(w, r, status, views.AdvisoriesPage(s.page(r, "Advisories"), form, search, found[:min(len(found), pageLength)], len(found), outcome))
}

func typedAdvisory(form url.Values) settings.Advisory {
	field := func(name string) string { return strings.Join(strings.Fields(form.Get(name)), " ") }
	return settings.Advisory{
		ID: field("id"), Number: field("number"), Address: field("address"), Community: field("community"), Text: field("text"), Until: field("until"),
	}
}

func checkAdvisory(a settings.Advisory) error {
	_, badDate := time.Parse(time.DateOnly, a.Until)
	switch {
	case a.Number == "" && a.Address == "":
		return badInput("Give a phone number, an address or both.")
	case a.Number != "" && calls.TenDigits(a.Number) == "":
		return badInput("The phone number needs ten digits.")
	case utf8.RuneCountInString(a.Address) > views.MaxAdvisoryPlace || utf8.RuneCountInString(a.Community) > views.MaxAdvisoryPlace:
		return badInput("An address or a town may have %d characters at most.", views.MaxAdvisoryPlace)
	case a.Text == "" || utf8.RuneCountInString(a.Text) > views.MaxAdvisoryText:
		return badInput("Say what the call taker should know, in %d characters at most.", views.MaxAdvisoryText)
	case a.Until != "" && badDate != nil:
		return badInput("The last day should look like 2030-12-31.")
	}
	return nil
}

func (s *server) saveAdvisory(r *http.Request) error {
	advisory := typedAdvisory(r.PostForm)
	if err := checkAdvisory(advisory); err != nil {
		return err
	}
	advisory.Number = calls.TenDigits(advisory.Number)
	err := s.Settings.Advisories.Change(r.Context(), func(all []settings.Advisory, _ int64) ([]settings.Advisory, error) {
		switch index := advisoryAt(all, advisory.ID); {
		case index >= 0:
			return slices.Replace(slices.Clone(all), index, index+1, advisory), nil
		case advisory.ID != "":
			return nil, errNoSuchAdvisory
		case len(all) >= maxAdvisories:
			return nil, badInput("There can be %d advisories at most.", maxAdvisories)
		}
		advisory.ID = rand.Text()
		return append(slices.Clip(all), advisory), nil
	})
	if err == nil {
		s.Audit(actorOf(r), "Saved an advisory for "+cmp.Or(advisory.Address, calls.FormatNumber(advisory.Number)))
	}
	return err
}

func (s *server) deleteAdvisory(r *http.Request) error {
	var gone settings.Advisory
	err := s.Settings.Advisories.Change(r.Context(), func(all []settings.Advisory, _ int64) ([]settings.Advisory, error) {
		index := advisoryAt(all, r.PostForm.Get("advisory"))
		if index < 0 {
			return nil, errNoSuchAdvisory
		}
		gone = all[index]
		return slices.Delete(slices.Clone(all), index, index+1), nil
	})
	if err == nil {
		s.Audit(actorOf(r), "Deleted an advisory for "+cmp.Or(gone.Address, calls.FormatNumber(gone.Number)))
	}
	return err
}
