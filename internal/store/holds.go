package store

import (
	"context"
	"database/sql"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

var (
	errHeld    = calls.Refusal{Cause: calls.WrongState, Message: "The call is under a legal hold already."}
	errNotHeld = calls.Refusal{Cause: calls.WrongState, Message: "The call is under no legal hold."}
)

// LegalHold keeps a call's recording, record and journal entries from expiring.
type LegalHold struct {
	Call   calls.CallID `json:"call"`
	User   string       `json:"user"`
	Reason string       `json:"reason"`
	At     time.Time    `json:"at"`
}

// PlaceLegalHold refuses a call that has one.
func (s *Store) PlaceLegalHold(ctx context.Context, hold LegalHold) error {
	return s.changeOne(ctx, errHeld, `INSERT INTO legal_holds (call, user, reason, at) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING`,
		hold.Call, hold.User, hold.Reason, hold.At.UnixNano())
}

// LiftLegalHold refuses a call that has none.
func (s *Store) LiftLegalHold(ctx context.Context, id calls.CallID) error {
	return s.changeOne(ctx, errNotHeld, `DELETE FROM legal_holds WHERE call = ?`, id)
}

// LegalHold finds a call's hold.
func (s *Store) LegalHold(ctx context.Context, id calls.CallID) (LegalHold, error) {
	return only(s.legalHolds(ctx, `WHERE call = ?`, id))
}

// LegalHolds lists every hold, newest first.
func (s *Store) LegalHolds(ctx context.Context) ([]LegalHold, error) {
	return s.legalHolds(ctx, `ORDER BY at DESC`)
}

func (s *Store) legalHolds(ctx context.Context, clause string, args ...any) ([]LegalHold, error) {
	return list(ctx, s, func(row *sql.Rows) (hold LegalHold, err error) {
		var at int64
		err = row.Scan(&hold.Call, &hold.User, &hold.Reason, &at)
		hold.At = time.Unix(0, at)
		return hold, err
	}, `SELECT call, user, reason, at FROM legal_holds `+clause, args...)
}
