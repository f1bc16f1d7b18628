package store

import (
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// ErrExists means that a name is taken.
var ErrExists = errors.New("already exists")

// ErrLastAdmin means that a change would leave nobody to manage the accounts.
var ErrLastAdmin = errors.New("the last enabled admin")

// User is an account.
type User struct {
	Name         string
	Role         calls.Role
	PasswordHash string
	Disabled     bool
}

// Session is a sign-in. Its token is kept only as a hash.
type Session struct {
	TokenHash string
	calls.Actor
	CreatedAt time.Time
	UsedAt    time.Time
	Account   string // names the state of the account that was signed in to, or is empty
}

// AddUser creates an account.
func (s *Store) AddUser(ctx context.Context, user User) error {
	return s.changeOne(ctx, ErrExists, `INSERT INTO users (name, role, password_hash, disabled) VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING`,
		user.Name, user.Role, user.PasswordHash, user.Disabled)
}

// ReplaceUser changes an account. It gives ErrStale if the account is no longer
// as it was read, and ErrLastAdmin if no enabled admin would be left.
func (s *Store) ReplaceUser(ctx context.Context, was, now User) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		err := tx.QueryRowContext(ctx, `UPDATE users SET role = ?, password_hash = ?, disabled = ?
			WHERE name = ? AND role = ? AND password_hash = ? AND disabled = ? RETURNING name`,
			now.Role, now.PasswordHash, now.Disabled, was.Name, was.Role, was.PasswordHash, was.Disabled).Scan(new(string))
		if errors.Is(err, sql.ErrNoRows) {
			return ErrStale
		}
		if err != nil || was.Role != calls.Admin {
			return err
		}
		err = tx.QueryRowContext(ctx, `SELECT name FROM users WHERE role = ? AND NOT disabled`, calls.Admin).Scan(new(string))
		if errors.Is(err, sql.ErrNoRows) {
			return ErrLastAdmin
		}
		return err
	})
}

// User finds an account, whatever the case of its name.
func (s *Store) User(ctx context.Context, name string) (User, error) {
	return only(s.users(ctx, `WHERE name = ?`, name))
}

// Users lists the accounts by name.
func (s *Store) Users(ctx context.Context) ([]User, error) { return s.users(ctx, `ORDER BY name`) }

func (s *Store) users(ctx context.Context, clause string, args ...any) ([]User, error) {
	return list(ctx, s, func(row *sql.Rows) (user User, err error) {
		err = row.Scan(&user.Name, &user.Role, &user.PasswordHash, &user.Disabled)
		return user, err
	}, `SELECT name, role, password_hash, disabled FROM users `+clause, args...)
}

// SaveSession stores a sign-in, or its latest use.
func (s *Store) SaveSession(ctx context.Context, session Session) error {
	_, err := s.writer.ExecContext(ctx, `INSERT INTO sessions (token_hash, user, position, created_at, used_at, account) VALUES (?, ?, ?, ?, ?, ?)
		ON CONFLICT DO UPDATE SET used_at = excluded.used_at`,
		session.TokenHash, session.User, int(session.Position), session.CreatedAt.UnixNano(), session.UsedAt.UnixNano(), session.Account)
	return err
}

// DeleteSession ends a sign-in.
func (s *Store) DeleteSession(ctx context.Context, tokenHash string) error {
	_, err := s.writer.ExecContext(ctx, `DELETE FROM sessions WHERE token_hash = ?`, tokenHash)
	return err
}

// Sessions lists the sign-ins of enabled users.
func (s *Store) Sessions(ctx context.Context) ([]Session, error) {
	return list(ctx, s, func(row *sql.Rows) (session Session, err error) {
		var created, used int64
		err = row.Scan(&session.TokenHash, &session.User, &session.Role, &session.Position, &created, &used, &session.Account)
		session.CreatedAt, session.UsedAt = time.Unix(0, created), time.Unix(0, max(created, used))
		return session, err
	}, `SELECT token_hash, name, role, position, created_at, used_at, account FROM sessions JOIN users ON name = user WHERE NOT disabled`)
}
