package checkup

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
)

func dataFolder(cfg config.Config) Finding {
	const subject = "Data folder"
	info, err := os.Stat(cfg.DataDir)
	if errors.Is(err, fs.ErrNotExist) {
		return Finding{Warning, subject, cfg.DataDir + " does not exist", "The server will start an empty one. If there should be data, correct data_dir or mount the disk."}
	}
	if err == nil {
		err = tryWriting(cfg.DataDir)
	}
	if err != nil {
		return Finding{Fault, subject, err.Error(), "Run this as the server's user, who must own the folder, and see that the disk has room."}
	}
	entries, _ := os.ReadDir(cfg.DataDir)
	for _, entry := range entries {
		if inner, err := entry.Info(); err == nil && entry.Name() != "lost+found" && entry.Type()&fs.ModeSymlink == 0 && owner(inner) != owner(info) {
			return Finding{Fault, subject, entry.Name() + " belongs to another user than the folder", fmt.Sprintf("Run: chown -R --reference=%[1]s %[1]s", cfg.DataDir)}
		}
	}
	if info.Mode().Perm()&0o007 != 0 {
		return Finding{Warning, subject, cfg.DataDir + " is open to every user of this computer", "Run: chmod 700 " + cfg.DataDir}
	}
	return good(subject, "%s can be written", cfg.DataDir)
}

func tryWriting(dir string) error {
	file, err := os.CreateTemp(dir, ".check-")
	if err != nil {
		return fmt.Errorf("%s cannot be written: %w", dir, errors.Unwrap(err))
	}
	_, err = file.WriteString("check")
	return errors.Join(err, file.Close(), os.Remove(file.Name()))
}

// RunsAsOwner refuses to let root fill another user's data folder with files that the server could not open.
func RunsAsOwner(dataDir string) error {
	if info, err := os.Stat(dataDir); err == nil && os.Geteuid() == 0 && owner(info) != 0 {
		return fmt.Errorf("%s is not root's: run this as its owner, as in \"sudo -u answerpoint answerpoint ...\"", dataDir)
	}
	return nil
}

// database opens a running server's database only if it must, since a newer release would migrate it.
func database(ctx context.Context, cfg config.Config, running bool) (findings []Finding) {
	custom := customFormats(cfg)
	if running && len(custom) == 0 {
		return nil
	}
	hasAdmin, known := false, ali.FormatNamed
	if _, err := os.Stat(filepath.Join(cfg.DataDir, store.FileName)); err == nil {
		users, all, err := readDatabase(ctx, cfg.DataDir)
		if err != nil {
			return []Finding{{Fault, "Database", err.Error(), "Run this as the server's user. If the file is damaged, restore a backup."}}
		}
		hasAdmin = slices.ContainsFunc(users, func(user store.User) bool { return user.Role == calls.Admin && !user.Disabled })
		known = all.ALI.Get().Format
	}
	if !hasAdmin {
		findings = append(findings, Finding{Warning, "Accounts", "there is no admin", "Run: answerpoint user add NAME --role admin --config FILE"})
	}
	for _, name := range custom {
		_, err := known(name)
		findings = append(findings, judge("ALI format "+name, err, "an admin has defined it", "Start with a built-in format, and define this one at /admin/ali-formats."))
	}
	return findings
}

func readDatabase(ctx context.Context, dataDir string) ([]store.User, *settings.Settings, error) {
	db, err := store.OpenExisting(ctx, dataDir)
	if err != nil {
		return nil, nil, err
	}
	users, badUsers := db.Users(ctx)
	all, badSettings := settings.Load(ctx, db)
	return users, all, errors.Join(badUsers, badSettings, db.Close())
}

func customFormats(cfg config.Config) (names []string) {
	for _, database := range cfg.ALI {
		names = append(names, database.FormatNames()...)
	}
	for _, cad := range cfg.CAD {
		names = append(names, cad.Format)
	}
	for _, forward := range cfg.Forwards {
		names = append(names, forward.Format)
	}
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool {
		_, err := ali.FormatNamed(name)
		return err == nil
	})
}

func certificates(cfg config.Config, now time.Time) (findings []Finding) {
	const fix = "Name PEM files that the server's user can read: a certificate, and the key that it was made for."
	if cfg.Web.Certificate != "" {
		if pair, err := tls.LoadX509KeyPair(cfg.Web.Certificate, cfg.Web.Key); err != nil {
			findings = append(findings, Finding{Fault, "Web certificate", err.Error(), fix})
		} else {
			findings = append(findings, validity("Web certificate", pair.Leaf, now, cfg.Alarms.CertificateDays))
			if host := hostOf(cfg.Web.Listen); len(pair.Leaf.DNSNames) == 0 && !isWildcard(host) && pair.Leaf.VerifyHostname(host) != nil {
				findings = append(findings, Finding{Warning, "Web certificate", "it is not for " + host, "Browsers will refuse it. Get one for the address in web.listen."})
			}
		}
	}
	if security, err := cfg.SIP.TLS(); err != nil {
		findings = append(findings, Finding{Fault, "SIP certificate", err.Error(), fix})
	} else if len(security.Certificates) > 0 {
		findings = append(findings, validity("SIP certificate", security.Certificates[0].Leaf, now, cfg.Alarms.CertificateDays))
	}
	return findings
}

func validity(subject string, certificate *x509.Certificate, now time.Time, warnDays int) Finding {
	const renew = "Replace it, then reload the server."
	until := certificate.NotAfter.Format(time.DateOnly)
	switch {
	case now.Before(certificate.NotBefore):
		return Finding{Fault, subject, "it is not valid before " + certificate.NotBefore.Format(time.DateOnly), "Check this server's date."}
	case now.After(certificate.NotAfter):
		return Finding{Fault, subject, "it expired on " + until, renew}
	case now.AddDate(0, 0, warnDays).After(certificate.NotAfter):
		return Finding{Warning, subject, "it expires on " + until, renew}
	}
	return good(subject, "valid until %s", until)
}
