package ui

import (
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestAPositionWithOnlyAnAlertIsNotSaidToBeTexting(t *testing.T) {
	for medium, want := range map[calls.Medium]string{calls.TextCall: "Texting", calls.DataCall: "On an alert"} {
		floor := calls.NewFloor(calls.Rules{})
		floor.Calls["a"] = &calls.Call{ID: "a", Medium: medium}
		if got := DeskStatus(floor, &calls.Desk{Texts: []calls.CallID{"a"}}).Text; got != want {
			t.Errorf("a %s call: got %q, want %q", medium, got, want)
		}
	}
}
