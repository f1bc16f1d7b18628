package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/answerpoint/answerpoint/internal/parts/textfile"
)

const maxPasswordInput = 4096

// readPassword asks twice at a terminal, and otherwise takes the first line of the input.
func readPassword(ctx context.Context, in io.Reader) (string, error) {
	if file, ok := in.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		return askPassword(ctx, int(file.Fd()))
	}
	data, err := unlessInterrupted(ctx, func() ([]byte, error) { return io.ReadAll(io.LimitReader(in, maxPasswordInput)) })
	if err != nil {
		return "", err
	}
	text, _, err := textfile.Decode(data)
	line, _, _ := strings.Cut(text, "\n")
	return strings.TrimSuffix(line, "\r"), err
}

func askPassword(ctx context.Context, terminal int) (string, error) {
	echoing, err := term.GetState(terminal)
	if err != nil {
		return "", err
	}
	var typed [2][]byte
	for index, prompt := range []string{"Password: ", "Again: "} {
		fmt.Fprint(os.Stderr, prompt)
		typed[index], err = unlessInterrupted(ctx, func() ([]byte, error) { return term.ReadPassword(terminal) })
		fmt.Fprintln(os.Stderr)
		if err != nil {
			return "", errors.Join(err, term.Restore(terminal, echoing))
		}
	}
	if !bytes.Equal(typed[0], typed[1]) {
		return "", errors.New("the two passwords differ")
	}
	return string(typed[0]), nil
}

// unlessInterrupted lets Ctrl+C end a read, which would otherwise wait on, since the signal is caught.
func unlessInterrupted(ctx context.Context, read func() ([]byte, error)) ([]byte, error) {
	var data []byte
	done := make(chan error, 1)
	go func() {
		var err error
		data, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return data, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
