package web

import (
	"math"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/views"
)

const pageLength = 100

func (s *server) historyRoutes(r chi.Router) {
	r.Use(s.signedIn)
	r.Get("/history", s.historyPage)
	r.Get("/calls/{id}", s.callPage)
	r.Get("/calls/{id}/print", s.printPage)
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
	ended, err := s.Store.CallsBefore(r.Context(), time.Unix(0, before(r)), pageLength)
	if err != nil {
		s.fail(w, r, err)
		return
	}
	render(w, r, http.StatusOK, views.History(s.page(r, "History"), ended, len(ended) == pageLength))
}

func (s *server) callPage(w http.ResponseWriter, r *http.Request) {
	call, err := s.findCall(r.Context(), calls.CallID(chi.URLParam(r, "id")))
	if err != nil {
		s.fail(w, r, err)
		return
	}
	entries, err := s.Store.CallEntries(r.Context(), call.ID)
	if err != nil {
		s.fail(w, r, err)
		return
	}
	if actorOf(r).Role == calls.CallTaker {
		entries = slices.DeleteFunc(entries, func(e calls.Entry) bool { return calls.IsPrivate(e.Event) })
	}
	render(w, r, http.StatusOK, views.CallPage(s.page(r, "Call"), call, entries))
}

func (s *server) printPage(w http.ResponseWriter, r *http.Request) {
	call, err := s.findCall(r.Context(), calls.CallID(chi.URLParam(r, "id")))
	if err != nil {
		s.fail(w, r, err)
		return
	}
	render(w, r, http.StatusOK, views.PrintPage(s.page(r, "Call record"), call))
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
