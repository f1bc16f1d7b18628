package console

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/web/console/views"
	"github.com/answerpoint/answerpoint/web/site"
)

func (s *Server) historyPage(w http.ResponseWriter, r *http.Request) {
	var found []store.Found
	search, err := s.readSearch(r)
	if err == nil {
		found, err = s.Store.Search(r.Context(), search, site.PageLength+1)
	}
	page, status := s.FormPage(r, "History", err)
	var shown []*calls.Call
	for _, each := range found[:min(len(found), site.PageLength)] {
		shown = append(shown, each.Call)
	}
	var older int64
	if len(found) > site.PageLength {
		older = found[site.PageLength-1].Mark
	}
	form := views.SearchForm{Values: r.URL.Query(), Types: s.Settings.CallTypes(), Outcomes: store.Outcomes()}
	site.Render(w, r, status, views.History(page, form, shown, older))
}

func (s *Server) readSearch(r *http.Request) (search store.Search, err error) {
	field := func(name string) string { return strings.TrimSpace(r.URL.Query().Get(name)) }
	search = store.Search{Number: field("number"), Address: field("address"), Text: field("text"), Outcome: field("outcome"), Before: site.Before(r)}
	search.Type = calls.CallType(field("type"))
	if count := utf8.RuneCountInString; max(count(search.Number), count(search.Address), count(search.Text), count(string(search.Type))) > views.MaxSearch {
		return search, site.BadInput("A search can be at most %d characters long.", views.MaxSearch)
	}
	if search.Outcome != "" && !slices.Contains(store.Outcomes(), search.Outcome) {
		return search, site.BadInput("The kind of call must be one of: %s.", strings.Join(store.Outcomes(), ", "))
	}
	if typed := field("position"); typed != "" {
		position, err := strconv.Atoi(typed)
		if err != nil || position < 1 {
			return search, site.BadInput("%.40q is not a position's number.", typed)
		}
		search.Position = calls.Position(position)
	}
	if search.From, _, err = s.readMoment(field("from")); err != nil {
		return search, err
	}
	if _, search.To, err = s.readMoment(field("to")); err == nil && !search.To.IsZero() && !search.To.After(search.From) {
		err = site.BadInput("The search ends before it begins.")
	}
	return search, err
}

// readMoment gives the start and the end of a local day or minute. A minute
// that comes twice, as the clocks go back, runs from the first to the second.
func (s *Server) readMoment(typed string) (start, end time.Time, err error) {
	if typed == "" {
		return start, end, nil
	}
	date, minute, hasMinute := strings.Cut(typed, "T")
	dayStart, dayEnd, err := s.Calendar.Day(date)
	if err != nil {
		return start, end, site.BadInput("%v.", err)
	}
	if !hasMinute {
		return dayStart, dayEnd, nil
	}
	if _, err := time.Parse("15:04", minute); err != nil || len(minute) != len("15:04") {
		return start, end, site.BadInput("%.40q is not a time such as 14:30.", minute)
	}
	start, end = dayEnd, dayStart
	for at := dayStart; at.Before(dayEnd); at = at.Add(time.Minute) {
		clock := at.Local().Format("15:04")
		if clock >= minute && at.Before(start) {
			start = at
		}
		if clock <= minute {
			end = at.Add(time.Minute)
		}
	}
	return start, end, nil
}

func (s *Server) callPage(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	entries, err := s.Store.CallEntries(r.Context(), call.ID)
	if err != nil {
		return err
	}
	if site.ActorOf(r).Role == calls.CallTaker {
		entries = slices.DeleteFunc(entries, func(e calls.Entry) bool { return calls.IsPrivate(e.Event) })
	}
	s.AuditReading(r, call, site.Opening)
	site.Render(w, r, http.StatusOK, views.CallPage(s.Page(r, "Call"), call, entries))
	return nil
}

func (s *Server) printPage(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	s.AuditReading(r, call, site.Printing)
	site.Render(w, r, http.StatusOK, views.PrintPage(s.Page(r, "Call record"), call))
	return nil
}
