package cluster

import (
	"crypto/ed25519"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"errors"
	"fmt"
	"io/fs"
	"net/netip"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/config"
)

// memberName is in every member's certificate, since members know each other by the authority alone.
const memberName = "member.answerpoint.invalid"

var secretPattern = regexp.MustCompile(`^[A-Z2-7]{26,64}$`)

// token is the cluster's secret, and the address of a member to start from.
type token struct{ secret, seed string }

func (t token) String() string { return t.secret + "@" + t.seed }

func parseToken(text string) (token, error) {
	secret, seed, _ := strings.Cut(strings.TrimSpace(text), "@")
	if _, err := netip.ParseAddrPort(seed); err != nil || !secretPattern.MatchString(secret) {
		return token{}, errors.New("that is not a token: copy the whole line that `answerpoint cluster token` prints on a member")
	}
	return token{secret, seed}, nil
}

func folder(cfg config.Config) string { return filepath.Join(cfg.DataDir, "cluster") }

func tokenFile(cfg config.Config) string { return filepath.Join(folder(cfg), "token") }

func readToken(cfg config.Config) (token, error) {
	text, err := os.ReadFile(tokenFile(cfg))
	if errors.Is(err, fs.ErrNotExist) {
		return token{}, errors.New("this server is in no cluster yet: run `answerpoint cluster init` on the first, and `answerpoint cluster join` on the others")
	}
	if err != nil {
		return token{}, err
	}
	return parseToken(string(text))
}

// derive makes a key or a signature that only members can.
func (t token) derive(purpose string) []byte {
	mac := hmac.New(sha256.New, []byte(t.secret))
	mac.Write([]byte(purpose))
	return mac.Sum(nil)
}

// security is mutual TLS under an authority whose key follows from the secret. Each start makes a
// new key of its own. Nothing expires, so no wrong clock or forgotten renewal can split the cluster.
func (t token) security() (*tls.Config, error) {
	from, until := time.Unix(0, 0), time.Date(9999, 1, 1, 0, 0, 0, 0, time.UTC)
	signer := ed25519.NewKeyFromSeed(t.derive("authority"))
	authority := &x509.Certificate{
		Subject: pkix.Name{CommonName: "Answerpoint cluster"}, NotBefore: from, NotAfter: until,
		IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign,
	}
	signed, err := x509.CreateCertificate(rand.Reader, authority, authority, signer.Public(), signer)
	if err == nil {
		authority, err = x509.ParseCertificate(signed)
	}
	if err != nil {
		return nil, fmt.Errorf("making the cluster's authority: %w", err)
	}
	public, private, _ := ed25519.GenerateKey(nil) // the system's randomness cannot fail
	signed, err = x509.CreateCertificate(rand.Reader, &x509.Certificate{
		DNSNames: []string{memberName}, NotBefore: from, NotAfter: until,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth},
	}, authority, public, signer)
	members := x509.NewCertPool()
	members.AddCert(authority)
	return &tls.Config{
		Certificates: []tls.Certificate{{Certificate: [][]byte{signed}, PrivateKey: private}}, MinVersion: tls.VersionTLS13,
		RootCAs: members, ServerName: memberName, ClientCAs: members, ClientAuth: tls.RequireAndVerifyClientCert,
	}, err
}
