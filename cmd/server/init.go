package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/netip"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config/setup"
	"github.com/answerpoint/answerpoint/internal/health/checkup"
	"github.com/answerpoint/answerpoint/internal/store"
)

type initCommand struct {
	Config    string     `required:"" placeholder:"FILE" help:"The configuration file to write. The certificate goes beside it."`
	Address   netip.Addr `required:"" placeholder:"IP" help:"This server's address, as consoles and trunks reach it."`
	Host      []string   `placeholder:"NAME" help:"Other names or addresses by which consoles reach this server, for the certificate."`
	Name      string     `default:"9-1-1" help:"The center's name."`
	Positions int        `default:"4" help:"How many answering positions there are."`
	Data      string     `default:"/var/lib/answerpoint" help:"The data folder."`
	Admin     string     `default:"admin" help:"The first admin's name. The password comes from the terminal or standard input."`
}

func (c initCommand) Run(ctx context.Context, in io.Reader, out io.Writer) error {
	site, err := setup.Plan(c.Config, setup.Answers{Name: c.Name, Address: c.Address, Hosts: c.Host, Positions: c.Positions, DataDir: c.Data})
	if err != nil {
		return err
	}
	if err := checkup.RunsAsOwner(site.Config.DataDir); err != nil {
		return err
	}
	// The admin comes before the files, so that the same command can be run again after a refused password.
	db, err := store.Open(ctx, site.Config.DataDir)
	if err != nil {
		return err
	}
	if err := errors.Join(c.addFirstAdmin(ctx, db, in, out), db.Close()); err != nil {
		return err
	}
	if err := site.Write(); err != nil {
		return err
	}
	_, err = fmt.Fprintf(out, `Wrote %[1]s, %[2]s and %[3]s.
The certificate's SHA-256 fingerprint is %[4]s.

Next:
  1. Add your trunks, ALI links and CAD ports to %[1]s.
  2. Run: answerpoint check --config %[1]s
  3. Have each console's computer trust %[2]s.
  4. Start the server, and sign in at https://%[5]s
`, c.Config, site.Config.Web.Certificate, site.Config.Web.Key, site.Fingerprint, site.Config.Web.Listen)
	return err
}

func (c initCommand) addFirstAdmin(ctx context.Context, db *store.Store, in io.Reader, out io.Writer) error {
	users, err := db.Users(ctx)
	if err != nil {
		return err
	}
	if len(users) > 0 {
		_, err = fmt.Fprintln(out, "The data folder has accounts already, so no admin was added.")
		return err
	}
	fmt.Fprintf(out, "The first admin, %s, needs a password of at least %d characters.\n", c.Admin, auth.MinPassword)
	password, err := readPassword(ctx, in)
	if err != nil {
		return err
	}
	if err := auth.AddUser(ctx, db, c.Admin, calls.Admin, password); err != nil {
		return err
	}
	fmt.Fprintf(out, "Added %s as admin.\n", c.Admin)
	return audit(ctx, db, "Added the first admin, "+c.Admin)
}
