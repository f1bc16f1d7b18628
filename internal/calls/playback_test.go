package calls

import "testing"

func TestARecordingIsForSupervisorsAndItsOwnPeopleAndPositions(t *testing.T) {
	call := &Call{Handlers: []Handler{{Position: 1, User: "dana"}}}
	for by, want := range map[Actor]bool{
		{User: "lee", Role: CallTaker, Position: 1}:  true,
		{User: "lee", Role: CallTaker, Position: 2}:  false,
		{User: "sam", Role: Admin}:                   false,
		{User: "dana", Role: CallTaker, Position: 2}: true,
		{User: "kim", Role: Supervisor}:              true,
	} {
		if by.MayPlay(call) != want {
			t.Errorf("%+v: want %v", by, want)
		}
	}
}
