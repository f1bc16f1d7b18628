package setup

import (
	"crypto/tls"
	"crypto/x509"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/config"
)

func answers() Answers {
	return Answers{Name: `Île "North" \ <&>`, Address: netip.MustParseAddr("2001:db8::10"), Hosts: []string{"psap.example.org"}, Positions: 3, DataDir: "/data"}
}

func TestTheFilesLoadWithEveryExampleTurnedOn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "site.toml")
	site, err := Plan(path, answers())
	if err == nil {
		err = site.Write()
	}
	if err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	cfg, err := config.Parse(strings.NewReader(regexp.MustCompile(`(?m)^#(\S)`).ReplaceAllString(string(text), "$1")))
	if err != nil || cfg.Name != answers().Name || len(cfg.Positions) != 3 || len(cfg.TrunkGroups) != 1 || cfg.SIP.Listen != "[2001:db8::10]:5060" {
		t.Errorf("got %+v, %v", cfg, err)
	}
	pair, err := tls.LoadX509KeyPair(site.Config.Web.Certificate, site.Config.Web.Key)
	if err != nil {
		t.Fatal(err)
	}
	roots := x509.NewCertPool()
	roots.AddCert(pair.Leaf)
	for _, name := range []string{"2001:db8::10", "psap.example.org"} {
		if _, err := pair.Leaf.Verify(x509.VerifyOptions{Roots: roots, DNSName: name}); err != nil || pair.Leaf.IsCA {
			t.Errorf("%s: %v", name, err)
		}
	}
	for _, secret := range []string{path, site.Config.Web.Key} {
		if info, err := os.Stat(secret); err != nil || info.Mode().Perm() != 0o600 {
			t.Errorf("%s is not private", secret)
		}
	}
}

func TestNothingIsOverwritten(t *testing.T) {
	for _, name := range []string{"site.toml", "web.crt", "web.key"} {
		dir := t.TempDir()
		planned, err := Plan(filepath.Join(dir, "site.toml"), answers())
		if err != nil || os.WriteFile(filepath.Join(dir, name), []byte("mine"), 0o600) != nil {
			t.Fatal(err)
		}
		if _, err := Plan(filepath.Join(dir, "site.toml"), answers()); err == nil || !strings.Contains(err.Error(), name+" exists already") {
			t.Errorf("%s: %v", name, err)
		}
		err = planned.Write()
		left, _ := os.ReadDir(dir)
		if kept, _ := os.ReadFile(filepath.Join(dir, name)); err == nil || len(left) != 1 || string(kept) != "mine" {
			t.Errorf("%s appeared meanwhile: %v, leaving %v", name, err, left)
		}
	}
}

func TestBadAnswersAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Answers){
		"console can reach": func(a *Answers) { a.Address = netip.IPv4Unspecified() },
		"1 to 999":          func(a *Answers) { a.Positions = 1 << 30 },
		"not a DNS name":    func(a *Answers) { a.Hosts = []string{"https://psap/"} },
	} {
		given := answers()
		spoil(&given)
		if _, err := Plan(filepath.Join(t.TempDir(), "site.toml"), given); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
