package main

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
)

func TestAnInterruptEndsTheWaitForAPassword(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		silent, _ := io.Pipe()
		defer silent.Close()
		ctx, interrupt := context.WithCancel(t.Context())
		go func() { synctest.Wait(); interrupt() }()
		if _, err := readPassword(ctx, silent); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}

func TestRootLeavesNoDatabaseThatTheServerCouldNotOpen(t *testing.T) {
	data, file := t.TempDir(), filepath.Join(t.TempDir(), "site.toml")
	if err := os.Chown(data, os.Geteuid()+1, -1); err != nil {
		t.Skip("only root can give a folder to another user")
	}
	if err := os.WriteFile(file, []byte("data_dir = '"+data+"'"), 0o600); err != nil {
		t.Fatal(err)
	}
	err := run(t.Context(), []string{"user", "add", "pat", "--role", "admin", "--config", file}, strings.NewReader("a long enough password"), io.Discard)
	if left, _ := os.ReadDir(data); err == nil || !strings.Contains(err.Error(), "sudo -u") || len(left) > 0 {
		t.Errorf("got %v, and the folder holds %v", err, left)
	}
}
