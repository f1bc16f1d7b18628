package supervisor

import (
	"net/http"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/health/alarms"
	"github.com/answerpoint/answerpoint/web/orders"
	"github.com/answerpoint/answerpoint/web/site"
	"github.com/answerpoint/answerpoint/web/supervisor/views"
)

// alarmHistoryEntries is how far back the alarms page reads. The maintenance log has the rest.
const alarmHistoryEntries = 400

func (s *Server) clearInputForm(w http.ResponseWriter, r *http.Request) {
	if err := orders.ClearInput(s.Board, site.ActorOf(r), chi.URLParam(r, "name")); err != nil {
		s.Fail(w, r, err)
		return
	}
	http.Redirect(w, r, "/alarms?done=cleared", http.StatusSeeOther)
}

// alarmsPage shows the active alarms even if the database, which may be their cause, cannot be read.
func (s *Server) alarmsPage(w http.ResponseWriter, r *http.Request) {
	s.Board.Settle() // or an alarm that has just cleared would be in neither list
	entries, err := s.Store.AlarmEntries(r.Context(), alarmHistoryEntries)
	problem := ""
	if err != nil {
		_, problem = site.Explain(err)
	}
	page, status := s.FormPage(r, "Alarms", nil)
	site.Render(w, r, status, views.AlarmsPage(page, s.board(r, s.Board.Floor()), alarms.History(entries), problem))
}
