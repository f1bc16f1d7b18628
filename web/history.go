package web

import (
	"math"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/web/views"
)

const pageLength = 100

func (s *server) historyRoutes(r chi.Router) {
	r.Use(s.signedIn)
	r.Get("/history", s.historyPage)
	r.Get("/calls/{id}", s.onCall(s.callPage))
	r.Get("/calls/{id}/print", s.onCall(s.printPage))
	r.With(s.only(calls.Supervisor, calls.Admin)).Get("/logs/{log}", s.logPage)
}

// before reads where a page of a newest-first list begins.
func before(r *http.Request) int64 {
	if mark, err := strconv.ParseInt(r.URL.Query().Get("before"), 10, 64); err == nil {
		return mark
	}
	return math.MaxInt64
}

func (s *server) historyPage(w http.ResponseWriter, r *http.Request) {
	var found []store.Found
	search, err := s.readSearch(r)
	if err == nil {
		found, err = s.Store.Search(r.Context(), search, pageLength+1)
	}
	page, status := s.formPage(r, "History", err)
	render(w, r, status, views.History(page, views.SearchForm{Values: r.URL.Query(), Types: s.Settings.CallTypes()}, found[:min(len(found), pageLength)], len(found) > pageLength))
}

func (s *server) readSearch(r *http.Request) (search store.Search, err error) {
	field := func(name string) string { return strings.TrimSpace(r.URL.Query().Get(name)) }
	search = store.Search{Number: field("number"), Address: field("address"), Text: field("text"), Outcome: field("outcome"), Before: before(r)}
	search.Type = calls.CallType(field("type"))
	if count := utf8.RuneCountInString; max(count(search.Number), count(search.Address), count(search.Text), count(string(search.Type))) > views.MaxSearch {
		return search, badInput("A search can be at most %d characters long.", views.MaxSearch)
	}
	if search.Outcome != "" && !slices.Contains(store.Outcomes(), search.Outcome) {
		return search, badInput("The kind of call must be one of: %s.", strings.Join(store.Outcomes(), ", "))
	}
	if typed := field("position"); typed != "" {
		position, err := strconv.Atoi(typed)
		if err != nil || position < 1 {
			return search, badInput("%.40q is not a position's number.", typed)
		}
		search.Position = calls.Position(position)
	}
	if search.From, _, err = s.readMoment(field("from")); err != nil {
		return search, err
	}
	if _, search.To, err = s.readMoment(field("to")); err == nil && !search.To.IsZero() && !search.To.After(search.From) {
		err = badInput("The search ends before it begins.")
	}
	return search, err
}

// readMoment gives the start and the end of a local day or minute. A minute
// that comes twice, as the clocks go back, runs from the first to the second.
func (s *server) readMoment(typed string) (start, end time.Time, err error) {
	if typed == "" {
		return start, end, nil
	}
	date, minute, hasMinute := strings.Cut(typed, "T")
	dayStart, dayEnd, err := s.Clerk.Reports.Day(date)
	if err != nil {
		return start, end, badInput("%v.", err)
	}
	if !hasMinute {
		return dayStart, dayEnd, nil
	}
	if _, err := time.Parse("15:04", minute); err != nil || len(minute) != len("15:04") {
		return start, end, badInput("%.40q is not a time such as 14:30.", minute)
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

func (s *server) callPage(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	entries, err := s.Store.CallEntries(r.Context(), call.ID)
	if err != nil {
		return err
	}
	if actorOf(r).Role == calls.CallTaker {
		entries = slices.DeleteFunc(entries, func(e calls.Entry) bool { return calls.IsPrivate(e.Event) })
	}
	s.auditReading(r, call, opening)
	render(w, r, http.StatusOK, views.CallPage(s.page(r, "Call"), call, entries))
	return nil
}

func (s *server) printPage(w http.ResponseWriter, r *http.Request, call *calls.Call) error {
	s.auditReading(r, call, printing)
	render(w, r, http.StatusOK, views.PrintPage(s.page(r, "Call record"), call))
	return nil
}

// logs are the views of the journal that supervisors and admins read.
var logs = map[string]struct {
	title  string
	events []string
}{
	"audit": {"Audit trail", []string{
		"signed_in", "signed_out", "monitor_started", "monitor_ended", "whisper_changed", "followed", "barged", "took_over",
		"night_service_changed", "alarms_silenced", "audited",
	}},
	"maintenance": {"Maintenance log", []string{
		"started", "link_changed", "trunk_tested", "broadcast_received", "alarm_raised", "alarm_cleared", "refused",
	}},
}

func (s *server) logPage(w http.ResponseWriter, r *http.Request) {
	log, known := logs[chi.URLParam(r, "log")]
	if !known {
		s.fail(w, r, errNoSuchPage)
		return
	}
	entries, err := s.Store.NewestEntries(r.Context(), log.events, before(r), pageLength)
	if err != nil {
		s.fail(w, r, err)
		return
	}
	render(w, r, http.StatusOK, views.Log(s.page(r, log.title), entries, len(entries) == pageLength))
}
