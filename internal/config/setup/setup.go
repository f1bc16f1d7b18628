// Package setup writes a new server's first configuration and certificate.
package setup

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"net/netip"
	"os"
	"path/filepath"
	"text/template"

	"github.com/answerpoint/answerpoint/internal/config"
)

//go:embed starter.toml.tmpl
var starter string

const maxPositions = 999

// Answers are what the installer says about a new server.
type Answers struct {
	Name      string
	Address   netip.Addr
	Hosts     []string
	Positions int
	DataDir   string
}

// At is the server's address with a port.
func (a Answers) At(port uint16) netip.AddrPort { return netip.AddrPortFrom(a.Address, port) }

// Site is a set of files that has yet to be written.
type Site struct {
	Config      config.Config
	Fingerprint string // the certificate's
	files       []file
}

type file struct {
	path    string
	content []byte
	mode    os.FileMode
}

// Plan makes the files for a configuration at path. It refuses if any of them exists.
func Plan(path string, answers Answers) (*Site, error) {
	text, err := answers.fillIn()
	if err != nil {
		return nil, err
	}
	cfg, err := config.Parse(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	certificate, key, fingerprint, err := selfSign(answers.Address, answers.Hosts)
	if err != nil {
		return nil, err
	}
	folder := filepath.Dir(path)
	cfg.Web.Certificate, cfg.Web.Key = filepath.Join(folder, cfg.Web.Certificate), filepath.Join(folder, cfg.Web.Key)
	// The configuration is private since it will hold trunks' passwords.
	site := &Site{cfg, fingerprint, []file{{cfg.Web.Key, key, 0o600}, {cfg.Web.Certificate, certificate, 0o644}, {path, text, 0o600}}}
	for _, existing := range []string{path, cfg.Web.Certificate, cfg.Web.Key} {
		if _, err := os.Lstat(existing); err == nil {
			return nil, fmt.Errorf("%s exists already, so nothing was written", existing)
		}
	}
	return site, nil
}

func (a Answers) fillIn() (_ []byte, err error) {
	if !a.Address.IsValid() || a.Address.IsUnspecified() {
		return nil, fmt.Errorf("%s is not an address that a console can reach: give one of this server's own", a.Address)
	}
	if a.Positions < 1 || a.Positions > maxPositions {
		return nil, fmt.Errorf("there can be 1 to %d positions, not %d", maxPositions, a.Positions)
	}
	if a.DataDir, err = filepath.Abs(a.DataDir); err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = template.Must(template.New("").Funcs(template.FuncMap{"quote": quote, "next": func(n int) int { return n + 1 }}).Parse(starter)).Execute(&text, a)
	return text.Bytes(), err
}

// quote writes a TOML string, whose escapes include JSON's.
func quote(value string) (string, error) {
	var quoted bytes.Buffer
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return string(bytes.TrimSpace(quoted.Bytes())), err
}

// Write creates all of the files or none.
func (s *Site) Write() error {
	for index, f := range s.files {
		if err := f.create(); err != nil {
			for _, written := range s.files[:index] {
				err = errors.Join(err, os.Remove(written.path))
			}
			return err
		}
	}
	return nil
}

func (f file) create() error {
	if err := os.MkdirAll(filepath.Dir(f.path), 0o750); err != nil {
		return err
	}
	out, err := os.OpenFile(f.path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, f.mode)
	if err != nil {
		return err
	}
	_, err = out.Write(f.content)
	if err = errors.Join(err, out.Sync(), out.Close()); err != nil {
		return errors.Join(err, os.Remove(f.path))
	}
	return nil
}
