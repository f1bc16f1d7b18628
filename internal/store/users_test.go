package store

import (
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestASignInsLatestUseIsSavedInOneStepThatACrashCannotSplit(t *testing.T) {
	db, session := openStore(t), Session{TokenHash: "hash", Actor: calls.Actor{User: "dana"}, UsedAt: time.Unix(1, 0)}
	check(t, db.AddUser(t.Context(), User{Name: "dana", Role: calls.CallTaker}))
	check(t, db.SaveSession(t.Context(), session))
	session.UsedAt = time.Unix(2, 0)
	check(t, db.SaveSession(t.Context(), session))
	stored, err := db.Sessions(t.Context())
	if check(t, err); len(stored) != 1 || !stored[0].UsedAt.Equal(session.UsedAt) {
		t.Errorf("stored %+v", stored)
	}
}
