package ui

import (
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestEachPageMarksOneEntryOfTheNavigation(t *testing.T) {
	for path, want := range map[string]string{
		"/admin/ali-formats": "Settings", "/admin/users/dana": "Settings", "/legal-holds": "Logs", "/calls/1": "History", "/board": "Board",
	} {
		page, marked := Page{Path: path, Actor: calls.Actor{User: "admin", Role: calls.Admin}}, ""
		for _, link := range page.Links() {
			marked += When(page.within(link), link.Label)
		}
		if marked != want {
			t.Errorf("%s marks %q, want %q", path, marked, want)
		}
	}
}
