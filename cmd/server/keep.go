package main

import (
	"context"
	"fmt"
	"io"

	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/health/checkup"
	"github.com/answerpoint/answerpoint/internal/records/backup"
	"github.com/answerpoint/answerpoint/internal/store"
)

type keepCommands struct {
	Backup  backupCommand  `cmd:"" help:"Copy the whole data folder to one file. The server may be running."`
	Restore restoreCommand `cmd:"" help:"Unpack a backup into an empty data folder."`
	Audit   struct {
		Verify verifyCommand `cmd:"" help:"Check that no entry has been changed, removed or moved. The server may be running."`
	} `cmd:"" help:"Work with the audit trail."`
}

type backupCommand struct {
	File string `arg:"" help:"The zip file to make. It must be new, and outside the data folder."`
	configFlag
}

func (b backupCommand) Run(ctx context.Context, out io.Writer) error {
	cfg, err := config.Load(b.Config)
	if err != nil {
		return err
	}
	meter := showProgress("Backing up")
	files, err := backup.Write(ctx, cfg.DataDir, b.File, meter.set)
	meter.stop()
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "Backed up %s to %s. Files: %d.\n", cfg.DataDir, b.File, files)
	return err
}

type restoreCommand struct {
	File string `arg:"" help:"A file that backup made."`
	configFlag
}

func (r restoreCommand) Run(ctx context.Context, out io.Writer) error {
	cfg, err := config.Load(r.Config)
	if err != nil {
		return err
	}
	if err := checkup.RunsAsOwner(cfg.DataDir); err != nil {
		return err
	}
	meter := showProgress("Restoring")
	files, err := backup.Restore(ctx, r.File, cfg.DataDir, meter.set)
	meter.stop()
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, "Restored %s to %s. Files: %d.\n", r.File, cfg.DataDir, files)
	return err
}

type verifyCommand struct {
	Seal []string `placeholder:"SEAL" help:"A seal that was printed or logged earlier, which the trail must still hold."`
	configFlag
}

func (v verifyCommand) Run(ctx context.Context, out io.Writer) error {
	cfg, err := config.Load(v.Config)
	if err != nil {
		return err
	}
	seals := make([]store.Seal, len(v.Seal))
	for index, text := range v.Seal {
		if seals[index], err = store.ParseSeal(text); err != nil {
			return err
		}
	}
	db, err := store.OpenExisting(ctx, cfg.DataDir)
	if err != nil {
		return err
	}
	defer db.Close()
	meter := showProgress("Verifying the audit trail")
	trail, err := db.Verify(ctx, seals...)
	meter.stop()
	if err != nil {
		return fmt.Errorf("the audit trail does not verify: %w", err)
	}
	if trail.Entries == 0 {
		_, err = fmt.Fprintln(out, "The audit trail is empty.")
		return err
	}
	_, err = fmt.Fprintf(out, "The audit trail verifies.\nUnbroken since: %s\nEntries since then: %d\nOlder entries, kept among expired ones: %d\nSeal: %s\n",
		trail.Since.Format("2006-01-02 15:04:05 -07:00"), trail.Unbroken, trail.Entries-trail.Unbroken, trail.Seal)
	return err
}
