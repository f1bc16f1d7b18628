package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/textfile"
)

const maxPasswordInput = 4096

type userCommand struct {
	Add userAddCommand `cmd:"" help:"Add an account. The password comes from the terminal or standard input."`
}

type userAddCommand struct {
	Name string `arg:"" help:"The name to sign in with."`
	Role string `required:"" enum:"calltaker,supervisor,admin" help:"calltaker, supervisor or admin."`
	configFlag
}

func (u userAddCommand) Run(ctx context.Context, in io.Reader, out io.Writer) error {
	return u.withStore(ctx, func(db *store.Store) error {
		password, err := readPassword(in)
		if err != nil {
			return err
		}
		if err := auth.AddUser(ctx, db, u.Name, calls.Role(u.Role), password); err != nil {
			return err
		}
		fmt.Fprintf(out, "Added %s as %s.\n", u.Name, u.Role)
		all, err := settings.Load(ctx, db)
		if err != nil {
			return err
		}
		return all.AuditLater(ctx, fmt.Sprintf("Added the user %s as %s", u.Name, u.Role))
	})
}

// readPassword asks twice at a terminal, and otherwise takes the first line of the input.
func readPassword(in io.Reader) (string, error) {
	if file, ok := in.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return askPassword(int(file.Fd()))
	}
	data, err := io.ReadAll(io.LimitReader(in, maxPasswordInput))
	if err != nil {
		return "", err
	}
	text, _, err := textfile.Decode(data)
	line, _, _ := strings.Cut(text, "\n")
	return strings.TrimSuffix(line, "\r"), err
}

func askPassword(terminal int) (string, error) {
	var typed [2]string
	for index, prompt := range []string{"Password: ", "Again: "} {
		fmt.Fprint(os.Stderr, prompt)
		password, err := term.ReadPassword(terminal)
		fmt.Fprintln(os.Stderr)
		if err != nil {
			return "", err
		}
		typed[index] = string(password)
	}
	if typed[0] != typed[1] {
		return "", errors.New("the two passwords differ")
	}
	return typed[0], nil
}
