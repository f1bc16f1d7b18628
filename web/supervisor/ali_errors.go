package supervisor

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/sheet"
	"github.com/answerpoint/answerpoint/web/site"
	"github.com/answerpoint/answerpoint/web/supervisor/views"
	"github.com/answerpoint/answerpoint/web/ui"
)

func (s *Server) aliErrorsPage(w http.ResponseWriter, r *http.Request) {
	entries, err := s.Store.ALIErrors(r.Context(), site.Before(r), site.PageLength)
	if err != nil {
		s.Fail(w, r, err)
		return
	}
	site.Render(w, r, http.StatusOK, views.ALIErrorsPage(s.Page(r, "ALI errors"), entries, len(entries) == site.PageLength))
}

func (s *Server) exportALIErrors(w http.ResponseWriter, r *http.Request) {
	entries, err := s.Store.ALIErrors(r.Context(), site.Before(r), views.MaxALIErrorsExported)
	if err != nil {
		s.Fail(w, r, err)
		return
	}
	rows := [][]string{{
		"Reported", "By", "Position", "Kind", "Note", "Call", "Called", "Trunk group", "Trunk", "ANI", "pANI",
		"ALI status", "Class", "Name", "Address", "Location", "Community", "State", "ESN", "Address sent with the call", "Record",
	}}
	for _, entry := range entries {
		e := entry.Event.(calls.ALIErrorReported)
		rows = append(rows, []string{
			ui.Stamp(entry.At), entry.User, e.Position.String(), e.Kind.InWords(), e.Note, string(e.Call), ui.Stamp(e.CalledAt),
			e.Group, strconv.Itoa(e.Trunk), calls.FormatNumber(e.Number), calls.FormatNumber(e.Pseudo),
			string(e.ALI.Status), e.ALI.Class, e.ALI.Name, e.ALI.Address(), e.ALI.Location, e.ALI.Community, e.ALI.State, e.ALI.ESN,
			strings.TrimSpace(e.Sent.Address() + " " + e.Sent.Place()), strings.Join(ali.Grid(e.ALI.Raw), "\n"),
		})
	}
	s.Board.Audit(site.ActorOf(r), fmt.Sprintf("Exported %d ALI error reports", len(entries)))
	site.NameDownload(w, site.CsvType, "attachment", "ali-errors.csv")
	_ = sheet.WriteCSV(w, rows) // the client has gone
}
