package web

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/sheet"
	"github.com/answerpoint/answerpoint/web/views"
)

func (s *server) aliErrorsPage(w http.ResponseWriter, r *http.Request) {
	entries, err := s.Store.ALIErrors(r.Context(), before(r), pageLength)
	if err != nil {
		s.fail(w, r, err)
		return
	}
	render(w, r, http.StatusOK, views.ALIErrorsPage(s.page(r, "ALI errors"), entries, len(entries) == pageLength))
}

func (s *server) exportALIErrors(w http.ResponseWriter, r *http.Request) {
	entries, err := s.Store.ALIErrors(r.Context(), before(r), views.MaxALIErrorsExported)
	if err != nil {
		s.fail(w, r, err)
		return
	}
	rows := [][]string{{
		"Reported", "By", "Position", "Kind", "Note", "Call", "Called", "Trunk group", "Trunk", "ANI", "pANI",
		"ALI status", "Class", "Name", "Address", "Location", "Community", "State", "ESN", "Address sent with the call", "Record",
	}}
	for _, entry := range entries {
		e := entry.Event.(calls.ALIErrorReported)
		rows = append(rows, []string{
			views.Stamp(entry.At), entry.User, e.Position.String(), e.Kind.InWords(), e.Note, string(e.Call), views.Stamp(e.CalledAt),
			e.Group, strconv.Itoa(e.Trunk), calls.FormatNumber(e.Number), calls.FormatNumber(e.Pseudo),
			string(e.ALI.Status), e.ALI.Class, e.ALI.Name, e.ALI.Address(), e.ALI.Location, e.ALI.Community, e.ALI.State, e.ALI.ESN,
			strings.TrimSpace(e.Sent.Address() + " " + e.Sent.Place()), strings.Join(ali.Grid(e.ALI.Raw), "\n"),
		})
	}
	s.Audit(actorOf(r), fmt.Sprintf("Exported %d ALI error reports", len(entries)))
	nameDownload(w, csvType, "attachment", "ali-errors.csv")
	_ = sheet.WriteCSV(w, rows) // the client has gone
}
