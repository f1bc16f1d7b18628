// Package auth knows who people are: accounts, passwords and sign-ins.
package auth

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"unicode/utf8"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	minPassword = 8
	maxPassword = 256
)

var namePattern = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._@-]{0,39}$`)

// Roles lists the roles that an account can have.
func Roles() []calls.Role { return []calls.Role{calls.CallTaker, calls.Supervisor, calls.Admin} }

func badInput(format string, args ...any) error {
	return calls.Refusal{Cause: calls.BadInput, Message: fmt.Sprintf(format, args...)}
}

func checkRole(role calls.Role) error {
	if !slices.Contains(Roles(), role) {
		return badInput("The role must be one of %v.", Roles())
	}
	return nil
}

func checkPassword(password string) error {
	if length := utf8.RuneCountInString(password); length < minPassword || length > maxPassword {
		return badInput("A password is %d to %d characters long.", minPassword, maxPassword)
	}
	return nil
}

// AddUser creates an account.
func AddUser(ctx context.Context, db *store.Store, name string, role calls.Role, password string) error {
	if !namePattern.MatchString(name) {
		return badInput("A user name is 1 to 40 letters, digits, dots, dashes, underscores or @, and starts with a letter or digit.")
	}
	if err := errors.Join(checkRole(role), checkPassword(password)); err != nil {
		return err
	}
	err := db.AddUser(ctx, store.User{Name: name, Role: role, PasswordHash: hashPassword(password)})
	if errors.Is(err, store.ErrExists) {
		return badInput("There is already a user named %s.", name)
	}
	return err
}
