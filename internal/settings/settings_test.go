package settings

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/store"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// loadTwice opens one data folder as the server and a command would.
func loadTwice(t *testing.T) (server, command *Settings) {
	dir := t.TempDir()
	for _, loaded := range []**Settings{&server, &command} {
		db, err := store.Open(t.Context(), dir)
		must(t, err)
		t.Cleanup(func() { must(t, db.Close()) })
		*loaded, err = Load(t.Context(), db)
		must(t, err)
	}
	return server, command
}

func TestAChangeThatAnotherProcessOvertakesIsMadeAgain(t *testing.T) {
	server, command := loadTwice(t)
	must(t, server.ESNs.Change(t.Context(), func(zones []ESN, version int64) ([]ESN, error) {
		if version == 0 {
			must(t, command.ESNs.Change(t.Context(), func(zones []ESN, version int64) ([]ESN, error) { return AddZone(zones, version, ESN{Number: "10"}) }))
		}
		return AddZone(zones, version, ESN{Number: "9"})
	}))
	if got := server.ESNs.Get(); !slices.Equal(got, []ESN{{Number: "9", Revision: 2}, {Number: "10", Revision: 1}}) {
		t.Errorf("got %v", got)
	}
}

func TestEachCommandIsAuditedOnce(t *testing.T) {
	server, command := loadTwice(t)
	must(t, command.AuditLater(t.Context(), "first"))
	must(t, server.refresh(t.Context()))
	if server.HandOverAudits(t.Context(), func(string) error { return errors.New("stopping") }) == nil {
		t.Error("a failure was hidden")
	}
	var audited []string
	for range 3 {
		must(t, server.HandOverAudits(t.Context(), func(what string) error {
			what, _, _ = strings.Cut(what, ",")
			if audited = append(audited, what); what == "first" {
				return command.AuditLater(t.Context(), "second")
			}
			return nil
		}))
	}
	if !slices.Equal(audited, []string{"first", "second"}) {
		t.Errorf("got %q", audited)
	}
}
